// Runs in Node for Windows: `launch.cjs FOLDER`. It starts the Node script that FOLDER/request names
// with Windows' own pipes, which Wine cannot make of ours, and leaves what happened in FOLDER.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const file = (name) => path.join(process.argv[2], name);
const { args, toFile } = JSON.parse(fs.readFileSync(file('request')));
const [stdout, stderr] = ['stdout', 'stderr'].map((name) => fs.openSync(file(name), 'w'));

// Like a shell, it outlasts Ctrl+C.
process.on('SIGINT', () => {});
const child = spawn(process.execPath, args, {
  stdio: ['ignore', toFile ? stdout : 'pipe', 'pipe'],
});
child.stdout?.on('data', (chunk) => fs.writeSync(stdout, chunk));
child.stderr.on('data', (chunk) => fs.writeSync(stderr, chunk));
setInterval(() => fs.existsSync(file('kill')) && child.kill(), 50).unref();
child.on('close', (code) => fs.writeFileSync(file('code'), JSON.stringify(code)));

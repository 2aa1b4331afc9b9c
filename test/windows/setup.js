// The global setup. It makes a folder with testwire and the frameworks, in which the tests' projects
// are made. Anywhere but on Windows it also sets up Wine, with Node and npm for Windows.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { installAside, installNode } from '../../scripts/install-aside.js';

const CHECKOUT = path.resolve(import.meta.dirname, '../..');
const IN_WINE = process.platform !== 'win32';
const FOR_WINDOWS = ['--os=win32', '--cpu=x64', '--force', '--ignore-scripts', '--no-bin-links'];

// The native addons of Jest 30 and Vitest 4 do not load in Wine.
const FRAMEWORKS = { mocha: '11', jest: '29', '@playwright/test': '1.66' };

const link = (target, file) => fs.symlinkSync(target, file, 'junction');

/** The batch file by which npm's installs run a package's command. */
function writeShim(folder, name, script) {
  fs.writeFileSync(path.join(folder, `${name}.cmd`), `@node "%~dp0${script}" %*\r\n`);
}

/** Every test would hang, and say nothing of testwire. `.ci/run` knows this status. */
function giveUp(how) {
  console.error(`Wine's server has ended with ${how}, so the tests cannot go on.`);
  process.exit(75);
}

async function startWine() {
  const env = {
    // It takes long to make, so it is kept.
    WINEPREFIX: path.join(CHECKOUT, '.versions/wine'),
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  };
  // Wine's services would hold any pipe open.
  const run = async (program, ...args) => {
    const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: 'ignore' });
    const [code] = await once(child, 'exit');
    return code;
  };
  let isStopping = false;
  const boot = async () => {
    // If it did not linger, each test would wait for Wine's services to start again.
    const options = { env: { ...process.env, ...env }, stdio: ['ignore', 'ignore', 'inherit'] };
    spawn('wineserver', ['--foreground', '-p60'], { ...options, detached: true })
      .on('exit', (code, signal) => isStopping || giveUp(signal ?? `status ${code}`))
      .unref();
    // A client that finds no server starts one of its own.
    while ((await run('wineserver', '-k0')) !== 0) await sleep(50);
    const code = await run('wine', 'winecfg', '-v', 'win10');
    if (code !== 0) throw new Error(`Wine exited with ${code} in ${env.WINEPREFIX}`);
  };
  fs.mkdirSync(env.WINEPREFIX, { recursive: true });
  const [tools] = await Promise.all([installNode(22, { forWindows: true }), boot()]);
  const stop = () => {
    isStopping = true;
    return run('wineserver', '-k');
  };
  return { env, tools, stop };
}

export default async function setup(project) {
  const sandbox = fs.realpathSync.native(fs.mkdtempSync(path.join(tmpdir(), 'tw-windows-')));
  const [frameworks, { stop, ...wine }] = await Promise.all([
    installAside('windows', FRAMEWORKS, FOR_WINDOWS),
    IN_WINE ? startWine() : {},
  ]);

  const modules = path.join(sandbox, 'node_modules');
  const bin = path.join(modules, '.bin');
  fs.mkdirSync(bin, { recursive: true });
  for (const name of fs.readdirSync(frameworks).filter((entry) => !entry.startsWith('.'))) {
    link(path.join(frameworks, name), path.join(modules, name));
  }
  for (const name of ['package.json', 'dist']) {
    fs.cpSync(path.join(CHECKOUT, name), path.join(modules, 'testwire', name), { recursive: true });
  }
  writeShim(bin, 'testwire', '..\\testwire\\dist\\cli-bin.js');
  writeShim(bin, 'mocha', '..\\mocha\\bin\\mocha.js');

  project.provide('sandbox', sandbox);
  project.provide('wine', IN_WINE ? wine : null);
  return async () => {
    await stop?.();
    fs.rmSync(sandbox, { recursive: true, force: true, maxRetries: 5 });
  };
}

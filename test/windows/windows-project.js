// A project whose commands run in Node for Windows: under Wine, or on Windows itself.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { inject } from 'vitest';
import { killGroup, MODULES, Project } from '../support/project.js';

export const wine = inject('wine');
const LAUNCH = path.join(import.meta.dirname, 'launch.cjs');
const SCRIPTS = {
  testwire: 'testwire/dist/cli-bin.js',
  mocha: 'mocha/bin/mocha.js',
  jest: 'jest/bin/jest.js',
  playwright: '@playwright/test/cli.js',
};

const forWindows = (file) => (wine ? `Z:${file.replaceAll('/', '\\')}` : file);

function environment() {
  const bin = forWindows(path.join(MODULES, '.bin'));
  const own = Object.entries(process.env).filter(([name]) => !/^(VITEST|npm_|PATH$)/i.test(name));
  const paths = wine
    ? { ...wine.env, PATH: process.env.PATH, WINEPATH: `${bin};${forWindows(wine.tools)}` }
    : { PATH: `${bin};${process.env.PATH}` };
  const npm = { npm_config_offline: 'true', npm_config_update_notifier: 'false' };
  return { ...Object.fromEntries(own), ...paths, ...npm };
}

export class WindowsProject extends Project {
  /**
   * `program` is one of SCRIPTS, or a script in the project. With `toFile` its stdout is a file.
   * `kill` ends it alone, as the Task Manager would. `pressCtrlC` works only under Wine.
   */
  start([program, ...args], { toFile } = {}) {
    const folder = fs.mkdtempSync(path.join(inject('sandbox'), 'run-'));
    const file = (name) => path.join(folder, name);
    const script = program in SCRIPTS ? forWindows(path.join(MODULES, SCRIPTS[program])) : program;
    fs.writeFileSync(file('request'), JSON.stringify({ args: [script, ...args], toFile }));

    const [node, ...first] = wine ? ['wine', `${wine.tools}/node.exe`] : [process.execPath];
    const child = spawn(node, [...first, forWindows(LAUNCH), forWindows(folder)], {
      cwd: this.dir,
      env: { ...environment(), PWD: this.dir },
      stdio: 'ignore',
      detached: Boolean(wine),
    });
    const result = once(child, 'exit').then(() => {
      const [bytes, stderr, code] = ['stdout', 'stderr', 'code'].map((x) =>
        fs.readFileSync(file(x)),
      );
      return { code: JSON.parse(code), bytes, stdout: String(bytes), stderr: String(stderr) };
    });
    return {
      result,
      kill: () => fs.writeFileSync(file('kill'), ''),
      // Wine turns this into the console's event, in each process that would share the console.
      pressCtrlC: () => killGroup(child, 'SIGINT'),
    };
  }
}

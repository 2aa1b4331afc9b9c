// A small project on disk, and real child processes that run in it.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inject } from 'vitest';
import { CHROMIUM } from './programs.js';
import { readSubunit } from './read-subunit.js';

export const MODULES = path.join(inject('sandbox'), 'node_modules');
const CHILD_TIMEOUT_MS = 150_000;

export function versionOf(name) {
  const { version } = JSON.parse(fs.readFileSync(path.join(MODULES, name, 'package.json'), 'utf8'));
  const [major, minor] = version.split('.').map(Number);
  return { major, minor };
}

export function killGroup(child, signal = 'SIGKILL') {
  try {
    process.kill(-child.pid, signal);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

export function isAlive(pid) {
  // An empty file read as a number would otherwise pass for a process that has ended.
  if (!(pid > 0)) throw new Error(`${pid} is no process id`);
  try {
    // A process that is dead but not yet reaped still takes signals.
    const stat = `/proc/${pid}/stat`;
    return process.kill(pid, 0) && !(fs.existsSync('/proc') && /\) Z/.test(fs.readFileSync(stat)));
  } catch {
    return false;
  }
}

export async function waitFor(condition, what = String(condition)) {
  const deadline = Date.now() + CHILD_TIMEOUT_MS / 2;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await sleep(10);
  }
}

export class Project {
  /** `files` maps paths to contents. One that starts with `#!` is made executable. */
  constructor(files = {}) {
    this.dir = fs.mkdtempSync(path.join(inject('sandbox'), 'p-'));
    this.write({ 'package.json': '{ "private": true }', ...files });
  }

  /** A copy of one of the examples. */
  static example(name) {
    const project = new Project();
    const source = path.resolve(import.meta.dirname, '../../examples', name);
    const filter = (file) => !/node_modules$|\.subunit$|\.testrepository$/.test(file);
    fs.cpSync(source, project.dir, { recursive: true, filter });
    return project;
  }

  path(file) {
    return path.resolve(this.dir, file);
  }

  write(files) {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
      const mode = typeof content === 'string' && content.startsWith('#!') ? 0o755 : 0o644;
      fs.writeFileSync(this.path(file), content, { mode });
    }
  }

  has(file) {
    return fs.existsSync(this.path(file));
  }

  bytes(file) {
    return fs.readFileSync(this.path(file));
  }

  read(file) {
    return this.bytes(file).toString();
  }

  json(file) {
    return JSON.parse(this.read(file));
  }

  subunit(file) {
    return readSubunit(this.bytes(file));
  }

  /**
   * Starts `[program, ...args]` in a process group of its own, with the installed commands on PATH
   * and none of this process's other environment. `result` resolves when it has exited. With
   * `typing`, its stdin stays open.
   */
  start([program, ...args], { env, input, typing, cwd = '.', ...options } = {}) {
    const child = spawn(program, args, {
      cwd: this.path(cwd),
      detached: true,
      env: {
        PATH: [process.env.TESTWIRE_TEST_NODE_DIR, `${MODULES}/.bin`, process.env.PATH]
          .filter(Boolean)
          .join(path.delimiter),
        HOME: this.dir,
        TMPDIR: path.join(inject('sandbox'), 'tmp'),
        LANG: 'C.UTF-8',
        // The frameworks are links, and look for plugins from where they really are.
        NODE_PATH: MODULES,
        CHROME_BIN: CHROMIUM,
        // From Node 22 on, this saves each framework much of its start.
        NODE_COMPILE_CACHE: path.join(inject('sandbox'), 'compiled'),
        npm_config_offline: 'true',
        npm_config_update_notifier: 'false',
        ...env,
      },
      ...options,
    });
    child.stdin?.on('error', () => {});
    if (!typing) child.stdin?.end(input);
    const output = { stdout: [], stderr: [] };
    for (const name of ['stdout', 'stderr']) child[name]?.on('data', (x) => output[name].push(x));

    const timer = setTimeout(() => killGroup(child), CHILD_TIMEOUT_MS);
    // Workers that outlive a killed parent would hold the pipes open.
    child.on('exit', () => options.keepOrphans || killGroup(child));
    const result = new Promise((resolve, reject) => {
      child.on('error', reject).on('close', (code, signal) => {
        clearTimeout(timer);
        const bytes = Buffer.concat(output.stdout);
        const stderr = Buffer.concat(output.stderr).toString();
        resolve({ code, signal, bytes, stdout: bytes.toString(), stderr });
      });
    });
    return { child, result };
  }

  /** Resolves to `{ code, signal, stdout, stderr, bytes }`, where `bytes` is stdout undecoded. */
  run(command, options) {
    return this.start(command, options).result;
  }

  testwire(args, options) {
    return this.run(['testwire', ...args], options);
  }
}

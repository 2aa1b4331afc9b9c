// Folders outside the checkout, in which the package is installed as users would install it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, inject } from 'vitest';

export const CHECKOUT = path.resolve(import.meta.dirname, '../..');
export const TARBALL = inject('tarball');

// Nothing of the checkout may be found through what `npm run` and Vitest put in the environment.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|NODE_PATH|npm_config_local)/.test(name),
  ),
);
env.PATH = env.PATH.split(path.delimiter)
  .filter((folder) => !folder.startsWith(CHECKOUT))
  .join(path.delimiter);

export function write(folder, files) {
  for (const [file, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), content);
  }
  return folder;
}

export function newFolder(files = { 'package.json': '{ "private": true }' }) {
  return write(fs.mkdtempSync(path.join(path.dirname(TARBALL), 'p-')), files);
}

export async function attempt(cwd, program, ...args) {
  const PATH = `${cwd}/node_modules/.bin${path.delimiter}${env.PATH}`;
  const stdio = ['ignore', 'pipe', 'pipe'];
  const child = spawn(program, args, { cwd, env: { ...env, PATH }, stdio });
  const output = [child.stdout, child.stderr].map((stream) => buffer(stream));
  const [[status], stdout, stderr] = await Promise.all([once(child, 'exit'), ...output]);
  return { status, stdout, said: `${stdout}${stderr}` };
}

/** Like `attempt`, for a command that must succeed. Resolves to its stdout. */
export async function run(...command) {
  const { status, stdout, said } = await attempt(...command);
  expect(status, said).toBe(0);
  return String(stdout);
}

export function npmInstall(folder, ...specs) {
  return run(folder, 'npm', 'install', '-D', '--no-audit', '--no-fund', ...specs);
}

import { exec, execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';

const ASIDE = path.resolve(import.meta.dirname, '../.versions');
const FLAGS = ['--no-package-lock', '--no-audit', '--no-fund', '--loglevel=error'];
const installs = new Map();

/** A folder appears whole or not at all, so that any number of processes may ask for it at once. */
async function installWhole(folder, fill) {
  if (fs.existsSync(folder)) return;
  fs.mkdirSync(ASIDE, { recursive: true });
  const drafts = fs.mkdtempSync(path.join(ASIDE, 'installing-'));
  try {
    const draft = path.join(drafts, 'draft');
    await fill(draft);
    fs.renameSync(draft, folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  } finally {
    fs.rmSync(drafts, { recursive: true, force: true });
  }
}

async function installOnce(name, fill) {
  const folder = path.join(ASIDE, name);
  if (!installs.has(folder)) installs.set(folder, installWhole(folder, fill));
  await installs.get(folder);
  return folder;
}

/**
 * Installs packages in .versions/, out of the root install, and resolves to their node_modules.
 * Other packages or flags give another folder, so no install changes under a run that uses it.
 */
export async function installAside(name, dependencies, flags = []) {
  const manifest = JSON.stringify({ private: true, dependencies });
  const hash = createHash('sha256').update(manifest + flags.join());
  const folder = await installOnce(`${name}-${hash.digest('hex').slice(0, 8)}`, async (cwd) => {
    fs.mkdirSync(cwd);
    fs.writeFileSync(path.join(cwd, 'package.json'), manifest);
    // Through a shell, because npm is a batch file on Windows.
    await promisify(exec)(['npm install', ...FLAGS, ...flags].join(' '), { cwd });
  });
  return path.join(folder, 'node_modules');
}

/** Installs conda-forge's build of Node, and resolves to the folder that holds `node` and `npm`. */
export async function installNode(version, { forWindows = false } = {}) {
  const folder = await installOnce(`nodejs-${version}${forWindows ? '-windows' : ''}`, (prefix) => {
    const args = [
      ...['create', '--yes', '--quiet', '--prefix', prefix],
      ...['--override-channels', '--channel', 'conda-forge'],
      ...(forWindows ? ['--platform', 'win-64'] : []),
      `nodejs=${version}`,
    ];
    return promisify(execFile)('micromamba', args).catch((error) => {
      if (error.code !== 'ENOENT') throw error;
      throw new Error(`Node ${version} is installed with micromamba, which is not on the PATH.`);
    });
  });
  return forWindows ? folder : path.join(folder, 'bin');
}

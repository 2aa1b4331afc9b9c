import { exec } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';

const ASIDE = path.resolve(import.meta.dirname, '../.versions');
const FLAGS = ['--no-package-lock', '--no-audit', '--no-fund', '--loglevel=error'];
const installs = new Map();

/** A folder appears whole or not at all, so that any number of processes may ask for it at once. */
async function install(folder, manifest, flags) {
  if (fs.existsSync(folder)) return;
  fs.mkdirSync(ASIDE, { recursive: true });
  const draft = fs.mkdtempSync(path.join(ASIDE, 'installing-'));
  try {
    fs.writeFileSync(path.join(draft, 'package.json'), manifest);
    // Through a shell, because npm is a batch file on Windows.
    await promisify(exec)(['npm install', ...FLAGS, ...flags].join(' '), { cwd: draft });
    fs.renameSync(draft, folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

/**
 * Installs packages in .versions/, out of the root install, and resolves to their node_modules.
 * Other packages or flags give another folder, so no install changes under a run that uses it.
 */
export async function installAside(name, dependencies, flags = []) {
  const manifest = JSON.stringify({ private: true, dependencies });
  const hash = createHash('sha256').update(manifest + flags.join());
  const folder = path.join(ASIDE, `${name}-${hash.digest('hex').slice(0, 8)}`);
  if (!installs.has(folder)) installs.set(folder, install(folder, manifest, flags));
  await installs.get(folder);
  return path.join(folder, 'node_modules');
}

/** Resolves to the folder that holds the `node` of that version. */
export async function installNode(version) {
  return path.join(await installAside(`node-${version}`, { node: String(version) }), 'node/bin');
}

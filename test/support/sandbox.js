// The global setup. It makes a folder in which testwire is installed as users would have it, beside
// links to the frameworks. The tests' projects are made inside that folder.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { missingPrograms } from './programs.js';

const checkout = path.resolve(import.meta.dirname, '../..');

function linkEntries(from, to) {
  fs.mkdirSync(to, { recursive: true });
  for (const name of fs.readdirSync(from)) {
    const link = path.join(to, name);
    if (name === '.bin' || name.startsWith('@')) linkEntries(path.join(from, name), link);
    else if (!name.startsWith('.') && !fs.existsSync(link)) {
      fs.symlinkSync(fs.realpathSync(path.join(from, name)), link);
    }
  }
}

/** Packages in `moreModules` take the place of the checkout's own. */
export function createSandbox(moreModules) {
  const sandbox = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'tw-')));
  const modules = path.join(sandbox, 'node_modules');
  // Frameworks that are killed leave their temporary files behind.
  fs.mkdirSync(path.join(sandbox, 'tmp'));

  for (const source of [moreModules, path.join(checkout, 'node_modules')]) {
    if (source) linkEntries(source, modules);
  }
  for (const name of ['package.json', 'dist', 'jest']) {
    fs.cpSync(path.join(checkout, name), path.join(modules, 'testwire', name), { recursive: true });
  }
  fs.symlinkSync('../testwire/dist/cli-bin.js', path.join(modules, '.bin/testwire'));
  return sandbox;
}

export default function setup(project) {
  // `npm run test:versions` names a folder with other versions of the frameworks.
  const sandbox = createSandbox(process.env.TESTWIRE_TEST_MODULES);
  project.provide('sandbox', sandbox);

  return () => {
    fs.rmSync(sandbox, { recursive: true, force: true });
    const missing = missingPrograms();
    if (missing.length === 0) return;
    console.warn(`Interoperability tests were skipped for want of:\n  ${missing.join('\n  ')}`);
  };
}

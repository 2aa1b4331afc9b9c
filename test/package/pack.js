// The global setup. It packs the package into a folder outside the checkout.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

export default function setup(project) {
  const outside = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'tw-package-')));
  const checkout = path.resolve(import.meta.dirname, '../..');
  execSync(`npm pack "${checkout}"`, { cwd: outside, stdio: 'pipe' });
  project.provide('tarball', path.join(outside, fs.readdirSync(outside)[0]));
  return () => fs.rmSync(outside, { recursive: true, force: true });
}

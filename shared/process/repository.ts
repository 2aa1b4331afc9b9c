/** Where the repository that is being tested begins. */
import fs from 'node:fs';
import path from 'node:path';
import { realPath } from './files.js';

/** How GitHub, GitLab and Jenkins name their checkout. */
const CHECKOUTS = ['GITHUB_WORKSPACE', 'CI_PROJECT_DIR', 'WORKSPACE'];

// Taken at load, before a test can replace the one or leave the other.
const { existsSync } = fs;
const startDirectory = process.cwd();

/** By where both paths really lead. */
export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(realPath(folder), realPath(file));
  return relative.split(path.sep, 1)[0] !== '..' && !path.isAbsolute(relative);
}

/** The CI job's checkout, if `folder` lies in it. */
export function checkoutOnCi(folder: string): string | undefined {
  const { env } = process;
  return CHECKOUTS.map((name) => (name !== 'WORKSPACE' || env.JENKINS_URL) && env[name])
    .filter((checkout) => typeof checkout === 'string')
    .find((checkout) => checkout && isWithin(checkout, folder));
}

export function nearestRepository(folder: string): string | undefined {
  if (existsSync(path.join(folder, '.git'))) return folder;
  const parent = path.dirname(folder);
  return parent === folder ? undefined : nearestRepository(parent);
}

/** Without Git or CI to say more, it is the folder in which the run was started, or its root. */
export function repositoryOf(root: string): string {
  const found = nearestRepository(path.resolve(root)) ?? checkoutOnCi(root);
  return found ?? (isWithin(startDirectory, root) ? startDirectory : root);
}

/** Finds our reporter, and its options, among the reporters that a config names. */
import path from 'node:path';
import { builtFile } from '../process/paths.js';

/** Whether this is our reporter's name, or a path from `root` that leads to it. */
export function namesOurReporter(name: unknown, framework: string, root = ''): boolean {
  if (typeof name !== 'string') return false;
  const file = path.resolve(root, name);
  if (name === `testwire/${framework}` || file === builtFile(`${framework}.js`)) return true;
  return file.replaceAll('\\', '/').endsWith(`/testwire/dist/${framework}.js`);
}

/** An entry is a name, or a name with options. Gives `{}` for each of ours that has none. */
export function ourOptionsIn(entries: readonly unknown[], framework: string, root = ''): unknown[] {
  return entries.flatMap((entry) => {
    const [name, options] = (Array.isArray(entry) ? entry : [entry]) as unknown[];
    return namesOurReporter(name, framework, root) ? [options ?? {}] : [];
  });
}

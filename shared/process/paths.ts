import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { realPath } from './files.js';

/** A file's token: its path from the root, with `/` on every system. Takes `file:` URLs too. */
export function relativeFile(root: string, file: string): string {
  const absolute = file.startsWith('file:') ? fileURLToPath(file) : path.resolve(root, file);
  let relative = path.relative(root, absolute);
  // Either path may have reached the folder through a link, which must not show in an id.
  if (relative.startsWith('..') || path.isAbsolute(relative)) {
    const real = path.join(realPath(path.dirname(absolute)), path.basename(absolute));
    relative = realPath(absolute) === realPath(root) ? '' : path.relative(realPath(root), real);
  }
  return relative.replaceAll(path.sep, '/');
}

/** The path of a file that the build writes. They all lie in one folder, with this code. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

/** The path of `root` from `directory`, if it lies below that. */
export function folderBelow(directory: string, root: string): string | undefined {
  const folder = relativeFile(directory, root);
  return /^(\.\.(\/|$)|$)/.test(folder) || path.isAbsolute(folder) ? undefined : folder;
}

import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file's token: its path from the root, with `/` on every system. Takes `file:` URLs too. */
export function relativeFile(root: string, file: string): string {
  const absolute = file.startsWith('file:') ? fileURLToPath(file) : path.resolve(root, file);
  return path.relative(root, absolute).replaceAll(path.sep, '/');
}

/** The path of a file that the build writes. They all lie in one folder, with this code. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

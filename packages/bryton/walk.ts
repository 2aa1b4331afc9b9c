/** Finds the scripts in a directory tree. */
import { isUtf8 } from 'node:buffer';
import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import path from 'node:path';
import type { BrytonNode } from '../../shared/bryton/node.js';
import { UsageError } from '../../shared/model/usage-error.js';
import { IS_WINDOWS, isScript } from './interpreter.js';

/** Names the scripts that a process runs under, one to a line, for a runner that one of them starts. */
const CALLERS = 'TESTWIRE_BRYTON_CALLERS';

export interface Entry {
  /** From the root, with `/`. */
  readonly path: string;
  readonly location: string;
  /** Why this entry, which may be or hold scripts, cannot be looked at. */
  readonly error?: BrytonNode;
}

export function environmentFor({ location }: Entry): NodeJS.ProcessEnv {
  const callers = `${process.env[CALLERS] ?? ''}${JSON.stringify(location)}\n`;
  return { ...process.env, PWD: path.dirname(location), [CALLERS]: callers };
}

/** A script that runs its own directory would otherwise start itself without end. */
function isCaller(location: string): boolean {
  return process.env[CALLERS]?.split('\n').includes(JSON.stringify(location)) ?? false;
}

function unreadable(message: string): BrytonNode {
  return { id: 'unreadable', message };
}

/** Undefined for a link that leads nowhere. */
function statOf(location: Buffer): Stats | undefined {
  try {
    return statSync(location);
  } catch (error) {
    if (/^E(NOENT|LOOP|NOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? ''))
      return undefined;
    throw error;
  }
}

function isWithin(directory: string, location: string): boolean {
  return path.join(location, path.sep).startsWith(path.join(directory, path.sep));
}

/** `open` holds the real paths of `directory` and of those that led to it. */
function* walk(directory: string, prefix: string, open: readonly string[]): Generator<Entry> {
  const names = readdirSync(directory, 'buffer').sort((a, b) => a.compare(b));
  for (const bytes of names) {
    const name = bytes.toString();
    if (name.startsWith('.') || name === 'node_modules') continue;
    const entry = { path: prefix + name, location: path.join(directory, name) };
    try {
      const stats = statOf(Buffer.concat([Buffer.from(directory + path.sep), bytes]));
      const isWanted = stats?.isFile() ? isScript(entry.location, stats) : stats?.isDirectory();
      if (!stats || !isWanted) continue;
      if (!isUtf8(bytes)) throw new Error('its name is not UTF-8');
      if (stats.isFile()) {
        if (!isCaller(entry.location)) yield entry;
        continue;
      }
      const real = realpathSync(entry.location);
      if (open.some((other) => isWithin(real, other))) continue;
      yield* walk(real, `${entry.path}/`, [...open, real]);
    } catch (error) {
      yield {
        ...entry,
        error: unreadable(`Cannot read ${entry.path}: ${(error as Error).message}`),
      };
    }
  }
}

/** Depth first, in the order of the names' bytes, which is the same on every machine. */
export function findScripts(root: string): Entry[] {
  try {
    const real = realpathSync(root);
    return [...walk(real, '', [real])];
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = { ENOENT: 'it does not exist', ENOTDIR: 'it is not a directory' }[code ?? ''];
    throw new UsageError(`cannot run the scripts in ${root}: ${cause ?? message}`);
  }
}

export function noScripts(root: string): BrytonNode {
  const need = IS_WINDOWS ? 'a "#!" line, or a name that ends in .cmd, .bat or .exe' : '"chmod +x"';
  const message = `No executable files were found in ${path.resolve(root)}. A script needs ${need}.`;
  return { id: 'no-scripts', message };
}

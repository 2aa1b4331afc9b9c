/** The files that a pattern matches. Node 20 has no `fs.glob`. */
import { readdirSync, statSync, type Dirent } from 'node:fs';
import path from 'node:path';

/** `**` does not go into these. */
const NOT_SEARCHED = new Set(['node_modules', '.git']);
const WILDCARD = /\*+|\?|\[[!^]?(?:\w(?:-\w)?|[.-])+\]/;
const PIECE = new RegExp(`(${WILDCARD.source})|[^\\w]`, 'g');
const ALTERNATIVES = /\{([^{}]*,[^{}]*)\}/;

function withoutBraces(pattern: string): string[] {
  const [whole, choices] = ALTERNATIVES.exec(pattern) ?? [];
  if (whole === undefined || choices === undefined) return [pattern];
  return choices.split(',').flatMap((x) => withoutBraces(pattern.replace(whole, () => x)));
}

function matcherOf(segment: string): RegExp {
  const source = segment.replace(PIECE, (piece, wildcard: string | undefined) => {
    if (wildcard === undefined) return `\\${piece}`;
    if (piece.startsWith('[')) return piece.replace('[!', '[^');
    return piece === '?' ? '.' : '.*';
  });
  try {
    return new RegExp(`^${source}$`, 's');
  } catch {
    // A range that runs backwards matches nothing, as in a shell.
    return /(?!)/;
  }
}

const isAbsent = (error: unknown): boolean =>
  ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    // As in a shell. A project may hold folders of another user's, such as a database's.
    if (isAbsent(error) || (error as NodeJS.ErrnoException).code === 'EACCES') return [];
    throw error;
  }
}

function* walk(at: string, [segment, ...rest]: readonly string[]): Generator<string> {
  if (segment === undefined) yield at;
  else if (segment === '**') {
    yield* walk(at, rest.length > 0 ? rest : ['*']);
    for (const entry of entriesOf(at)) {
      if (!entry.isDirectory() || NOT_SEARCHED.has(entry.name)) continue;
      yield* walk(path.join(at, entry.name), [segment, ...rest]);
    }
  } else {
    // A name may hold brackets of its own.
    yield* walk(path.join(at, segment), rest);
    if (!WILDCARD.test(segment)) return;
    const matcher = matcherOf(segment);
    for (const { name } of entriesOf(at)) {
      if (matcher.test(name)) yield* walk(path.join(at, name), rest);
    }
  }
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Knows `*`, `**`, `?`, `[a-z]` and `{a,b}`. The order is the same on every machine. */
export function filesMatching(pattern: string): string[] {
  const found = withoutBraces(pattern).flatMap((plain) => {
    const { root } = path.parse(plain);
    const segments = plain.slice(root.length).replaceAll(path.sep, '/').split('/');
    return [...walk(root || '.', segments.filter(Boolean))];
  });
  return [...new Set(found)].filter(isFile).sort();
}

/**
 * Which of a framework's arguments may leave tests out. A run that has one more of these than an
 * earlier run cannot make up for what that one left undone.
 */
import { digest } from '../model/text.js';

const SUBCOMMAND = /^(run|test|start)$/;
const FILTER_FLAG =
  /^-[tgfc]$|^--.*(grep|pattern|project|changed|only|related|failed|list|clude|ignore|invert|spec|config|tag)/i;
const LOOKS_LIKE_FILES = /[/\\*]|\.[cm]?[jt]sx?$/;

function mayFilter(arg: string, before = ''): boolean {
  if (arg.startsWith('-')) return FILTER_FLAG.test(arg.split('=', 1)[0] ?? '');
  const isValue = /^-[^=]*$/.test(before) && before !== '--';
  if (!isValue) return !SUBCOMMAND.test(arg);
  return (
    FILTER_FLAG.test(before) || (LOOKS_LIKE_FILES.test(arg) && !/report|out|shard/i.test(before))
  );
}

/** As digests, which are too short to give a secret away. Paths are taken from `root`. */
export function filtersIn(args: readonly string[], root: string): string[] | undefined {
  const filters = args.filter((arg, at) => mayFilter(arg, args[at - 1]));
  if (filters.length === 0) return undefined;
  return [...new Set(filters.map((arg) => digest(arg.replaceAll(root, '')).slice(-4)))];
}

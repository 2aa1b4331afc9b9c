import { UsageError } from '../../../shared/model/usage-error.js';
import type { RunFlags } from '../supervise/request.js';

const PYTHON_RUNNER = /^(stestr\.subunit_runner|subunit)\.run$/;

/**
 * stestr has no setting for its command, but starts `$PYTHON -m <runner> discover -t TOP PATH`.
 * Those words mean nothing to a framework, whose own config says where the tests are.
 */
export function withoutPythonRunner(args: readonly string[]): string[] {
  const start = args.findIndex((arg, i) => arg === '-m' && PYTHON_RUNNER.test(args[i + 1] ?? ''));
  if (start < 0) return [...args];
  if (args[start + 2] !== 'discover') {
    throw new UsageError(
      '"stestr run --no-discover" rewrites ids as Python names. Pass a filter to "stestr run" instead.',
    );
  }
  return args.toSpliced(start, args[start + 3] === '-t' ? 6 : 4);
}

/**
 * stestr puts `--list` and `--load-list FILE` after all else, and so may a `.testr.conf`. A command
 * that got them would run every test, or list none to us, so they are ours.
 */
export function takeTrailingFlags(words: readonly string[]): { args: string[]; flags: RunFlags } {
  const args = [...words];
  let flags: RunFlags = {};
  for (;;) {
    if (args.length > 2 && args.at(-2) === '--load-list') {
      flags = { ...flags, loadList: args.splice(-2)[1] };
    } else if (args.length > 1 && args.at(-1) === '--list') {
      flags = { ...flags, list: true };
      args.pop();
    } else return { args, flags };
  }
}

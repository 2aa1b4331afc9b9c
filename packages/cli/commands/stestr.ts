import { UsageError } from '../../../shared/model/usage-error.js';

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

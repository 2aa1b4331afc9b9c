/** What the reporter can know only when it runs under Vitest's own command, not under the API. */
import path from 'node:path';
import { parseArgs } from 'node:util';
import { currentCommand } from '../../../shared/driver/index.js';
import { startRun } from '../../../shared/index.js';
import { beforeExiting } from '../../../shared/toolkit.js';

/** Under the API the process goes on after Vitest, and its exit status says nothing of the run. */
export const isVitestCommand = /^vitest(\.mjs)?$/.test(path.basename(process.argv[1] ?? ''));

// Not for each reporter: a config that projects extend makes instances that are never used.
let state: 'idle' | 'waiting' | 'begun' = 'idle';

/** The root of the run that the command line asks for, unless that run has no place for us. */
function expectedRoot(): string | undefined {
  const { values, positionals } = parseArgs({
    strict: false,
    options: { root: { type: 'string', short: 'r' }, reporter: { type: 'string', multiple: true } },
  });
  const reported = values.reporter?.some((name) => String(name).includes('testwire')) ?? true;
  if (!reported || positionals.includes('list') || positionals.includes('bench')) return undefined;
  return path.resolve(typeof values.root === 'string' ? values.root : '');
}

/** Vitest can give up before it calls any reporter, and the last report must not stand then. */
export function failUnlessBegun(options: unknown): void {
  // A testwire command fails the report by itself, and with Vitest's last words.
  if (currentCommand()) return;
  const root = isVitestCommand && state === 'idle' ? expectedRoot() : undefined;
  if (root === undefined) return;
  state = 'waiting';
  beforeExiting((status) => {
    if (state === 'begun' || status === 0) return;
    try {
      const run = startRun({ framework: 'vitest', root, options });
      run.end({ failure: `Vitest exited with status ${status} before it began the run` });
      run.close();
    } catch {
      // An option is wrong too, and the report says so.
    }
  });
}

export function noteBegun(): void {
  state = 'begun';
}

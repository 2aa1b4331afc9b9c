/** `testwire bryton`: each script of a tree is one test. */
import path from 'node:path';
import { parseArgs } from 'node:util';
import { describeEntries } from '../../shared/bryton/verdict.js';
import { currentCommand, type CommandContext } from '../../shared/driver/context.js';
import type { Test } from '../../shared/run/api.js';
import type { ScriptAttempt } from '../../shared/run/driver-api.js';
import { ENDING_SIGNALS } from '../../shared/process/exit.js';
import { UsageError } from '../../shared/model/usage-error.js';
import { execute, type Execution } from './execute.js';
import { checkLimits, schedule, type Limits, type Task } from './schedule.js';
import { findScripts, noScripts, type Entry } from './walk.js';

const FLAGS = { jobs: { type: 'string' }, timeout: { type: 'string' } } as const;

function parseArguments(args: readonly string[]): { dir: string; limits: Limits } {
  const { values, positionals } = parseArgs({ args: [...args], options: FLAGS, strict: false });
  const unknown = Object.keys(values).find((name) => !Object.hasOwn(FLAGS, name));
  if (unknown !== undefined) {
    const flag = unknown.length > 1 ? `--${unknown}` : `-${unknown}`;
    throw new UsageError(`unknown option ${flag}. See "testwire bryton --help".`);
  }
  if (positionals.length > 1) {
    throw new UsageError(`give one directory, not ${positionals.join(' and ')}.`);
  }
  // A flag without a value is `true`.
  const numberOf = (value: string | boolean | undefined): number | undefined =>
    value === undefined ? undefined : Number(String(value));
  const limits = { jobs: numberOf(values.jobs), timeout: numberOf(values.timeout) };
  checkLimits(limits, '--');
  return { dir: positionals[0] ?? '.', limits };
}

function thrown(entries: readonly unknown[]): unknown[] {
  return describeEntries(entries).map(({ id, text, quotes }) => ({
    name: id,
    stack: text,
    quotes,
  }));
}

function attemptOf({ verdict, timedOut }: Execution): ScriptAttempt {
  const outcome = timedOut ? 'timed-out' : verdict.success ? 'passed' : 'failed';
  return { outcome, errors: thrown(verdict.errors ?? []), verdict };
}

function taskFor(script: Entry, test: Test): Task {
  return async (supervision, lane) => {
    test.start({ worker: lane });
    const execution = await execute(script, supervision, (stream, x) => test.log(stream, x));
    supervision.signal?.throwIfAborted();
    // Recorded at once, so that it stands if the run dies while an earlier script is running.
    test.record(attemptOf(execution));
    return () => test.finish();
  };
}

async function runTree(context: CommandContext): Promise<void> {
  const { dir, limits } = parseArguments(context.args);
  const entries = findScripts(dir);
  const run = context.startRun({ framework: 'bryton', root: path.resolve(dir) });

  const tasks: Task[] = [];
  const problems: unknown[] = entries.length === 0 ? [noScripts(dir)] : [];
  for (const entry of entries) {
    const place = { file: entry.path };
    if (!entry.error) {
      // All are declared, so that names which share an id are numbered alike in every selection.
      const test = run.declare(place);
      if (test.selected) tasks.push(taskFor(entry, test));
    } else if (run.wantsFile(place)) problems.push(entry.error);
  }
  for (const error of thrown(problems)) run.fail(error);

  // Scripts have process groups of their own, which a signal to this one does not reach.
  const interruption = new AbortController();
  for (const signal of ENDING_SIGNALS) process.on(signal, () => interruption.abort());
  try {
    await schedule(tasks, { ...limits, signal: interruption.signal });
    run.end();
  } catch (error) {
    if (!interruption.signal.aborted) throw error;
    run.close();
  }
}

const context = currentCommand();
context?.hide();
// Not awaited: Node exits with 13 if a module's top-level await is pending when the loop drains.
if (context) void runTree(context).catch(context.refuseMisuse);

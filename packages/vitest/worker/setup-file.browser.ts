/**
 * The setup file that is added to each project, in Node and in browsers alike. It extends
 * the class that every runner derives from, so that it acts before any hook and under any runner.
 */
import type { RunnerTask, RunnerTaskResultPack, RunnerTestFile, RunnerTestSuite } from 'vitest';
import { MESSAGE_PREFIX, UNREACHED, type CollectedFile, type Instructions } from '../protocol.js';

interface Runner {
  onBeforeRunSuite: (this: Runner, suite: RunnerTestSuite) => Promise<void>;
  onAfterRunSuite: (this: Runner, suite: RunnerTestSuite) => Promise<void>;
  onBeforeTryTask?: (this: Runner, test: RunnerTask, ...rest: unknown[]) => unknown;
  onAfterRunTask?: (this: Runner, test: RunnerTask) => unknown;
  onTaskUpdate?: (packs: RunnerTaskResultPack[], events: []) => Promise<void>;
  [EXTENDED]?: true;
}

// These two are put in front of this script, since they differ between versions and runs.
declare const PRUNES: boolean;
declare const TestRunner: { prototype: Runner };
declare const __vitest_worker__: { rpc: { resolveSnapshotPath(file: string): Promise<string> } };

const EXTENDED = Symbol.for('testwire.extended');

// Taken before a test file can replace them.
const { parse, stringify } = JSON;
const poolId = (globalThis as { process?: NodeJS.Process }).process?.env.VITEST_POOL_ID;

/** Gives nothing if Vitest no longer has the private call that carries the message. */
async function fetchInstructions({ id }: RunnerTestFile): Promise<Instructions | undefined> {
  const file: CollectedFile = { id, worker: Number(poolId) || undefined };
  try {
    const reply = await __vitest_worker__.rpc.resolveSnapshotPath(MESSAGE_PREFIX + stringify(file));
    return parse(reply) as Instructions;
  } catch {
    return undefined;
  }
}

/** A suite that is left with nothing to run is skipped too, and with it its hooks. */
function prune(task: RunnerTask, isUnwanted: (id: string) => boolean): void {
  if (task.type === 'suite') for (const child of task.tasks) prune(child, isUnwanted);
  const needless =
    task.type === 'suite' ? task.tasks.every(({ mode }) => mode !== 'run') : isUnwanted(task.id);
  if (needless && task.mode === 'run') task.mode = 'skip';
}

function isFile(suite: RunnerTestSuite): suite is RunnerTestFile {
  return 'filepath' in suite;
}

/** Tests whose state the reporter has not been told. See ../command/stragglers.ts. */
const unsent: RunnerTask[] = [];
const telling = new WeakSet<Runner>();

function sendAhead(runner: Runner): void {
  const packs = unsent.splice(0).map((x): RunnerTaskResultPack => [x.id, x.result, x.meta]);
  if (packs.length > 0) runner.onTaskUpdate?.(packs, []).catch(() => undefined);
}

/** Tells of each test before its body can block this worker. Vitest has wrapped these on the instance. */
function tellOfTests(runner: Runner): void {
  const { onBeforeTryTask, onAfterRunTask } = runner;
  telling.add(runner);
  runner.onBeforeTryTask = (test, ...rest) => {
    unsent.push(test);
    sendAhead(runner);
    return onBeforeTryTask?.call(runner, test, ...rest);
  };
  runner.onAfterRunTask = (test) => {
    const last = (test.suite ?? test.file).tasks.findLast(({ mode }) => mode === 'run');
    unsent.push(test);
    // Otherwise the start of the next test or suite takes this result along.
    if (test === last || test.concurrent) sendAhead(runner);
    return onAfterRunTask?.call(runner, test);
  };
}

const runner = TestRunner.prototype;
// Setup files run again for each file, also in a worker that is not isolated.
if (!runner[EXTENDED]) {
  const { onBeforeRunSuite, onAfterRunSuite } = runner;
  const lenient = new WeakSet<RunnerTestSuite>();
  runner[EXTENDED] = true;

  runner.onBeforeRunSuite = async function (suite) {
    if (poolId && !telling.has(this)) tellOfTests(this);
    sendAhead(this);
    if (isFile(suite)) {
      const instructions = await fetchInstructions(suite);
      const unwanted = new Set(instructions?.unwanted);
      if (!instructions) Object.assign(suite.meta, { [UNREACHED]: true });
      if (instructions ? unwanted.size > 0 : PRUNES) {
        prune(suite, (id) => !instructions || unwanted.has(id));
      }
      if (instructions?.ignoreObsoleteSnapshots) lenient.add(suite);
    }
    await onBeforeRunSuite.call(this, suite);
  };

  // Obsolete snapshots are all that this hook fails a file for.
  runner.onAfterRunSuite = async function (suite) {
    const { result } = suite;
    const verdict = { state: result?.state, errors: result?.errors?.slice() };
    await onAfterRunSuite.call(this, suite);
    if (result && lenient.has(suite)) Object.assign(result, verdict);
  };
}

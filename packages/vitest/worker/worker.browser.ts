/**
 * The setup file that the driver adds to each project, in Node and in browsers alike. It extends
 * the class that every runner derives from, so that it acts before any hook and under any runner.
 */
import type { RunnerTask, RunnerTestFile, RunnerTestSuite } from 'vitest';
import { QUESTION_PREFIX, type Answer, type Question } from '../protocol.js';

type SuiteHook = (this: unknown, suite: RunnerTestSuite) => Promise<void>;

/** The driver puts the import in front of this script, since it differs between versions. */
declare const TestRunner: {
  prototype: { onBeforeRunSuite: SuiteHook; onAfterRunSuite: SuiteHook; [EXTENDED]?: true };
};
declare const __vitest_worker__: { rpc: { resolveSnapshotPath(file: string): Promise<string> } };

const EXTENDED = Symbol.for('testwire.extended');

// Taken before a test file can replace them.
const { parse, stringify } = JSON;
const poolId = (globalThis as { process?: NodeJS.Process }).process?.env.VITEST_POOL_ID;

async function ask(file: RunnerTestSuite): Promise<Answer> {
  const question: Question = { moduleId: file.id, worker: Number(poolId) || undefined };
  const { rpc } = __vitest_worker__;
  return parse(await rpc.resolveSnapshotPath(QUESTION_PREFIX + stringify(question))) as Answer;
}

/** A suite that is left with nothing to run is skipped too, and with it its hooks. */
function prune(task: RunnerTask, unwanted: ReadonlySet<string>): void {
  if (task.type === 'suite') for (const child of task.tasks) prune(child, unwanted);
  const needless =
    task.type === 'suite' ? task.tasks.every(({ mode }) => mode !== 'run') : unwanted.has(task.id);
  if (needless && task.mode === 'run') task.mode = 'skip';
}

function isFile(suite: RunnerTestSuite): suite is RunnerTestFile {
  return 'filepath' in suite;
}

const runner = TestRunner.prototype;
// Setup files run again for each file, also in a worker that is not isolated.
if (!runner[EXTENDED]) {
  const { onBeforeRunSuite, onAfterRunSuite } = runner;
  const lenient = new WeakSet<RunnerTestSuite>();
  runner[EXTENDED] = true;

  runner.onBeforeRunSuite = async function (suite) {
    if (isFile(suite)) {
      const { unwanted, ignoreObsoleteSnapshots } = await ask(suite);
      if (unwanted.length > 0) prune(suite, new Set(unwanted));
      if (ignoreObsoleteSnapshots) lenient.add(suite);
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

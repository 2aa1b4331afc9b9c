/**
 * Node has no way to add a reporter, or to leave out a file, once its runner has started. But each of
 * its tests is an async resource, so an async hook is shown them as they are made.
 */
import { createHook } from 'node:async_hooks';
import type { EventEmitter } from 'node:events';

/** What we use of Node's own `Test`. Its runner makes one for each file, and names it after that. */
interface NodeTest {
  readonly name: string;
  readonly root?: NodeTest;
  /** The run's settings, which all of its tests share. Node 20 has none, and no thresholds. */
  readonly config?: object;
  reporter: EventEmitter;
  fn(): unknown;
  start(): Promise<void>;
  report(): void;
}

const nothing = (): void => undefined;

/** Calls `use` with the next tests that Node makes in one go, and that `accept` takes. */
function onNextTests(accept: (test: NodeTest) => boolean, use: (tests: NodeTest[]) => void): void {
  const tests: NodeTest[] = [];
  const hook = createHook({
    init(_id, type, _trigger, resource) {
      if (type !== 'Test' || !accept(resource as NodeTest)) return;
      if (tests.push(resource as NodeTest) > 1) return;
      // Their constructors have yet to run.
      queueMicrotask(() => {
        hook.disable();
        use(tests);
      });
    },
  }).enable();
}

/** Call before the runner starts. `listen` gets the stream that its reporters will read. */
export function onEventStream(listen: (events: EventEmitter | undefined) => void): void {
  // A preload that uses node:test makes a root of its own, before the runner does.
  onNextTests(
    () => true,
    (tests) => listen(tests.at(-1)?.root?.reporter),
  );
}

/** The file keeps its turn in the queue, but starts no process, and no reporter hears of it. */
function leaveOut(file: NodeTest): void {
  file.fn = file.report = nothing;
  file.reporter = new Proxy(file.reporter, { get: () => nothing });
  // The coverage of some files says nothing of the suite's.
  Object.assign(file.config ?? {}, { lineCoverage: 0, branchCoverage: 0, functionCoverage: 0 });
}

/** Node starts each file as soon as it is made, which is before the next one is known. */
function delayIfFile(test: NodeTest): boolean {
  if (test.constructor.name !== 'FileTest') return false;
  test.start = async () => {
    await Promise.resolve();
    return (Object.getPrototypeOf(test) as NodeTest).start.call(test);
  };
  return true;
}

/** Call before the runner makes its files. `choose` gets them all, and returns those to run. */
export function chooseFiles(choose: (files: readonly string[]) => readonly string[]): void {
  onNextTests(delayIfFile, (files) => {
    const chosen = new Set(choose(files.map(({ name }) => name)));
    files.filter(({ name }) => !chosen.has(name)).forEach(leaveOut);
  });
}

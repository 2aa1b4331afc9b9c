/** Follows jest-circus through one file: it leaves out unwanted tests and adds to their events. */
import type { TestCaseResult } from '@jest/test-result';
import type { Circus } from '@jest/types';
import { askDriver } from '../worker-questions.js';
import type { Declaration, Note, WorkerSettings } from '../protocol.js';
import { Bodies } from './bodies.js';
import { relatedErrors } from './related-errors.js';

type Test = Circus.TestEntry;
type FileIdentity = Pick<Declaration, 'path' | 'projectId'>;

interface SnapshotState {
  getUncheckedKeys(): string[];
  markSnapshotsAsCheckedForTest(name: string): void;
}

interface Expect {
  getState(): { snapshotState?: SnapshotState };
}

/** Copied first: an array of the sandbox, once in a result, would keep all of it from collection. */
function testsOf(block: Circus.DescribeBlock): Test[] {
  return [...block.children].flatMap((child) => (child.type === 'test' ? child : testsOf(child)));
}

function titlesOf({ parent, name }: Test | Circus.DescribeBlock): string[] {
  return parent ? [...titlesOf(parent), name] : [];
}

export class Observer {
  readonly #settings: WorkerSettings;
  readonly #file: FileIdentity;
  readonly #bodies: Bodies;
  readonly #indexes = new Map<Test, number>();
  /** Circus sends one message for each of these, in the same order. */
  readonly #awaitingMessage: Test[] = [];
  #root: Circus.DescribeBlock | undefined;
  #expect: Expect | undefined;

  constructor(settings: WorkerSettings, file: FileIdentity) {
    this.#settings = settings;
    this.#file = file;
    this.#bodies = new Bodies(settings.maxOutputBytes);
  }

  handle(event: Circus.Event, state: Circus.State): Promise<void> | undefined {
    if (event.name === 'run_start') return this.#select(state.rootDescribeBlock);
    if (event.name === 'setup') {
      this.#expect = event.runtimeGlobals.expect as Expect;
    } else if (event.name === 'test_started') {
      this.#bodies.begin(event.test);
      this.#awaitingMessage.push(event.test);
    } else if (event.name === 'test_done' || event.name === 'test_todo') {
      this.#awaitingMessage.push(event.test);
    } else if (event.name === 'run_finish' && this.#settings.partial) {
      this.#keepSnapshots();
    }
    return undefined;
  }

  log(stream: 'stdout' | 'stderr', text: string): void {
    this.#bodies.log(stream, text);
  }

  annotate<Payload>(name: string, payload: Payload): Payload {
    const test = name.startsWith('test-case-') ? this.#awaitingMessage.shift() : undefined;
    const index = test && this.#indexes.get(test);
    if (!test || index === undefined) return payload;

    const [path, details] = payload as [string, TestCaseResult];
    const additions =
      name === 'test-case-result'
        ? this.#additionsToResult(test, details)
        : { corrections: { startedAt: this.#bodies.startOf(test) } };
    const testwire: Note = { projectId: this.#file.projectId, index, ...additions };
    return [path, { ...details, testwire }] as Payload;
  }

  /** `--randomize` shuffles the tree itself, and the results follow the tree. */
  orderOfResults(): number[] | undefined {
    return this.#root && testsOf(this.#root).map((test) => this.#indexes.get(test) ?? -1);
  }

  stop(): void {
    this.#bodies.stop();
  }

  #additionsToResult(test: Test, result: TestCaseResult): Pick<Note, 'output' | 'corrections'> {
    const { output, times } = this.#bodies.end(test);
    const failureDetails = Array.from(result.failureDetails, relatedErrors);
    return { output, corrections: { ...times, failureDetails } };
  }

  async #select(root: Circus.DescribeBlock): Promise<void> {
    this.#root = root;
    const tests = testsOf(root);
    const declaration: Declaration = {
      ...this.#file,
      worker: process.env.JEST_WORKER_ID ?? '1',
      tests: tests.map((test) => ({
        titles: titlesOf(test),
        failing: test.failing,
        skipped: test.mode === 'skip',
      })),
    };
    const selected = await askDriver<boolean[]>(this.#settings.address, declaration);
    for (const [index, test] of tests.entries()) {
      this.#indexes.set(test, index);
      if (!selected[index]) test.mode = 'skip';
      else if (test.concurrent) this.#bodies.follow(test);
    }
  }

  #keepSnapshots(): void {
    const snapshots = this.#expect?.getState().snapshotState;
    const names = snapshots?.getUncheckedKeys().map((key) => key.replace(/ \d+$/, ''));
    for (const name of new Set(names)) snapshots?.markSnapshotsAsCheckedForTest(name);
  }
}

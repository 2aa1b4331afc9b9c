/** Follows jest-circus through one file: it declares the tests, and leaves out the unwanted ones. */
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { Circus } from '@jest/types';
import { awaitAnswer } from '../answers.js';
import * as circus from '../internals/circus.js';
import { tapConsole } from '../internals/console.js';
import { DECLARATION } from '../protocol.js';
import type { Declaration, FileNote, Lack, WorkerConfig, WorkerSettings } from '../protocol.js';
import { Bodies } from './bodies.js';
import { Messages, type FileIdentity, type Send } from './messages.js';

type Test = Circus.TestEntry;

export class Observer {
  readonly messages: Messages;
  readonly #settings: WorkerSettings;
  readonly #usersPattern: string | undefined;
  readonly #file: FileIdentity;
  readonly #send: Send;
  readonly #bodies: Bodies;
  readonly #untap: (() => void) | undefined;
  #lack: Lack | undefined;
  #root: Circus.DescribeBlock | undefined;
  #expect: unknown;
  #keepSnapshots: (() => void) | undefined;
  /** Releases the concurrent bodies of an old Jest, if they are among these tests. */
  #release: ((selected: ReadonlySet<unknown>) => void) | undefined;
  /** A test that has been reached, and may yet turn out to be skipped. */
  #reached: Test | undefined;

  constructor({ testwire, testNamePattern }: WorkerConfig, file: FileIdentity, send: Send) {
    this.#settings = testwire;
    this.#usersPattern = testNamePattern;
    this.#file = file;
    this.#send = send;
    this.#bodies = new Bodies(testwire.maxOutputBytes);
    this.messages = new Messages(file, this.#bodies, send);
    this.#untap = tapConsole(testwire.jest, (stream, text) => this.#bodies.log(stream, text));
    if (!this.#untap) this.#lack = 'console';
  }

  handle(event: Circus.Event, state: Circus.State): Promise<void> | undefined {
    if (!this.#settings.announcesStarts) this.#announceStart(event);
    if (event.name === 'run_start') return this.#select(state);
    if (event.name === 'setup') this.#setUp(event.runtimeGlobals, state);
    else if (event.name === 'test_started') this.#begin(event.test);
    else if (event.name === 'test_done') this.messages.expect('result', event.test);
    else if (event.name === 'test_todo') this.messages.expect('todo', event.test);
    else if (event.name === 'run_finish') this.#keepSnapshots?.();
    return undefined;
  }

  fileNote(): FileNote {
    const { indexes, hadSurprise } = this.messages;
    // `--randomize` shuffles the tree itself, and the results follow the tree.
    const order = this.#root && circus.testsOf(this.#root).map((test) => indexes.get(test) ?? -1);
    return { order, lack: this.#lack ?? (!order || hadSurprise ? 'events' : undefined) };
  }

  stop(): void {
    this.#untap?.();
    this.#bodies.stop();
  }

  #setUp({ expect, test }: Record<'expect' | 'test', unknown>, state: Circus.State): void {
    this.#expect = expect;
    if (this.#settings.mode === 'run' || this.#settings.hasModifiers) return;
    const selection = new Promise<ReadonlySet<unknown>>((resolve) => (this.#release = resolve));
    circus.holdConcurrentBodies(test, state, async (held) => (await selection).has(held));
  }

  #begin(test: Test): void {
    this.#bodies.begin(test);
    this.messages.expect('start', test);
  }

  /** Where Jest has no event for it, a test starts with its first hook or its body. */
  #announceStart(event: Circus.Event): void {
    const test = this.#reached;
    this.#reached = event.name === 'test_start' ? event.test : undefined;
    if (!test || (event.name !== 'hook_start' && event.name !== 'test_fn_start')) return;
    this.#begin(test);
    this.messages.forward('test-case-start', [this.#file.path, { startedAt: Date.now() }]);
  }

  async #select(state: Circus.State): Promise<void> {
    const { mode, hasModifiers, scratchDir } = this.#settings;
    const tests = circus.declaredTests(state, hasModifiers);
    if (!tests) this.#lack = 'tree';
    if (mode !== 'run') this.#checkForSelecting(state, tests ?? []);
    if (!tests || (this.#lack && mode !== 'run')) return;

    this.#root = state.rootDescribeBlock;
    const answerFile = mode === 'select' ? path.join(scratchDir, randomUUID()) : undefined;
    this.#declare(tests, answerFile);
    const answer = answerFile ? await awaitAnswer(answerFile, tests.length) : [];
    for (const [index, test] of tests.entries()) {
      this.messages.indexes.set(test, index);
      if (mode !== 'run' && !answer[index]) test.mode = 'skip';
      else if (test.concurrent) this.#bodies.follow(test);
    }
    if (mode === 'select') circus.unlock(state, this.#usersPattern);
    this.#release?.(new Set(tests.filter((_, index) => answer[index])));
  }

  #checkForSelecting(state: Circus.State, tests: readonly Test[]): void {
    this.#keepSnapshots = circus.snapshotKeeper(this.#expect);
    if (!this.#keepSnapshots) this.#lack ??= 'snapshots';
    if (!circus.isLocked(state)) this.#lack ??= 'filter';
    if (this.#lack) for (const test of tests) test.mode = 'skip';
  }

  #declare(tests: readonly Test[], answerFile: string | undefined): void {
    const declaration: Declaration = {
      ...this.#file,
      worker: process.env.JEST_WORKER_ID ?? '1',
      tests: tests.map((test) => ({
        titles: circus.titlesOf(test),
        failing: test.failing,
        skipped: test.mode === 'skip',
      })),
      answerFile,
    };
    this.#send(DECLARATION, declaration);
  }
}

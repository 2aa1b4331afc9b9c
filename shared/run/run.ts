/** The life of a run: however it ends, a run that did not pass is reported with a failure. */
import type { Worker } from '../model/attempt.js';
import { OwnFault } from '../model/errors/describe.js';

import { failProcess, watchExit } from '../process/exit.js';
import { warn } from '../process/files.js';
import { relativeFile } from '../process/paths.js';
import type { RunConfig } from './config.js';
import type { SelectingRun } from './driver-api.js';
import { Multiplexer } from './multiplexer.js';

import type { RunEnding, SuiteCheck, Test } from './api.js';
import type { Place } from '../model/events.js';
import { Ledger } from './ledger.js';
import { Naming } from './ids/naming.js';
import { EventBatcher } from './event-batcher.js';
import { selectionOf, type Selection } from './ids/selection.js';
import { RunEntry } from './run-entry.js';
import type { ExpectedTest } from './split/pieces.js';
import { Split } from './split/split.js';
import { Timeline } from './timeline.js';
import { emptyRunId } from '../model/unfinished.js';
import { Bookkeeper } from './bookkeeper.js';

const STOPPED = 'it was stopped before its end';
const NO_TAGS: readonly string[] = [];

export class GuardedRun implements SelectingRun {
  readonly outputLimit: number;
  readonly #config: RunConfig;
  readonly #split: Split | undefined;
  readonly #sinks = new Multiplexer((message) => this.#fault(message));
  readonly #events = new EventBatcher(this.#sinks, () => this.#afterWrite());
  readonly #ledger: Ledger;
  readonly #selection: Selection | undefined;

  readonly #echoes: boolean;
  readonly #entry: RunEntry;
  readonly #books: Bookkeeper;
  readonly #stopWatching: () => void;
  #state: 'running' | 'ended' | 'closed' = 'running';

  #interruption: string | undefined;

  constructor(config: RunConfig) {
    const { framework, settings, listing = false } = config;
    const naming = new Naming(framework, settings, (message) => this.#fault(message));
    this.#config = config;
    this.#split = config.split && new Split(config.split, settings.prefix);

    this.outputLimit = settings.maxAttachmentBytes;
    this.#echoes = config.soleReporter ?? false;
    this.#selection = selectionOf(config, naming, settings.prefix);
    this.#ledger = new Ledger({
      settings,
      naming,
      listing,
      timeline: new Timeline(config.replayed ?? false),
      events: this.#events,
      selection: this.#selection,
      split: this.#split,
      timesFiles: config.timesFiles ?? false,
      onRunFailure: () => this.#showRunEntry(),
      echo: this.#echoes,
    });
    this.#entry = new RunEntry(this.#ledger, this.#events);
    this.#books = new Bookkeeper({
      config,
      ledger: this.#ledger,
      events: this.#events,
      selection: this.#selection,
      split: this.#split,
    });
    for (const output of config.outputs) this.#sinks.open(output, this.#entry.draft());
    this.#sendAccount();
    this.#stopWatching = watchExit(
      {
        ending: (how, failing) => this.#processEnding(how, failing),
        endangered: (cause) => this.suspect(cause),
        signalled: (signal) => this.#signalled(signal),
      },
      { signals: !config.testsShareProcess },
    );
  }

  get isPart(): boolean {
    return this.#split !== undefined;
  }

  get isRunning(): boolean {
    return this.#state === 'running';
  }

  /** Whether a run that starts in this process now must have been started by one of our tests. */
  get isRunningTestsHere(): boolean {
    return this.isRunning && this.#config.testsShareProcess === true && this.#ledger.hasOpenTests;
  }

  relativePath(file: string): string {
    return relativeFile(this.#config.settings.root, file);
  }

  declare(place: Place, tags = NO_TAGS, group?: Place): Test {
    return this.#ledger.declare(place, tags, group);
  }

  check(name: string): SuiteCheck {
    this.#books.noteCheck(name);
    return {
      pass: () => {
        this.#books.noteCheck(name, 'passed');
        if (this.#state === 'ended') this.#checkpoint();
      },
      fail: (error) => {
        this.#books.noteCheck(name, 'failed');
        this.fail(error);
      },
    };
  }

  fail(error: unknown, scope: Place = {}, heading?: string): void {
    this.batch(() => {
      this.#ledger.fail([error], scope, heading);
      if (this.#state === 'ended') this.#ledger.endAll(this.#whyNotRun());
    });
  }

  suspect(cause: unknown): void {
    this.#entry.suspect(cause);
    if (this.#state === 'running') this.#showRunEntry();
  }

  beginFile(file: Place, worker?: Worker): void {
    this.#ledger.beginFile(file, worker);
  }

  restartFile(file: Place): void {
    this.batch(() => this.#ledger.restartFile(file));
  }

  endSuite(suite: Place): void {
    this.#ledger.endSuite(suite);
  }

  timeFile(file: Place, milliseconds: number): void {
    this.#ledger.timeFile(file, milliseconds);
  }

  endFile(file: Place, cause?: string): void {
    this.batch(() => this.#ledger.endFile(file, cause ?? this.#whyNotRun()));
  }

  batch(report: () => void): void {
    this.#events.batch(report);
  }

  expectFiles(files: readonly Place[]): void {
    this.#books.expectedFiles ??= files;
    this.#split?.expect(files);
  }

  expectTests(tests: readonly ExpectedTest[]): void {
    this.#split?.expectTests(tests);
  }

  wantsFile(file: Place): boolean {
    return (this.#selection?.mayNeedFile(file) ?? true) && (this.#split?.owns(file) ?? true);
  }

  wantsVerdict(scope: Place): boolean {
    if (this.#split && !(scope.file && this.#split.owns(scope))) return false;
    return this.#selection?.asksFor(scope) ?? true;
  }

  end({ failure, cause, stoppedEarly }: RunEnding = {}): void {
    if (this.#state === 'closed') return;
    if (stoppedEarly) this.#books.noteEarlyStop((file) => this.wantsFile(file));
    this.batch(() => {
      this.#ledger.endAll(cause ?? this.#whyNotRun());
      if (failure !== undefined) this.#entry.ensureFailure(failure);
      this.#concludeSelection();
      this.#sayIfEmpty();
    });
    this.#events.flush();
    this.#state = 'ended';
    this.#books.noteEnd();
    this.#showRunEntry();
    this.#config.onEnded?.();
  }

  close(): void {
    // Only the exit status can say whether the program forgave the failures of its earlier runs.
    if (this.#state === 'ended' && this.#config.replacedFailures?.length) return;
    this.#close(STOPPED);
  }

  /** Gives up the outputs to the next run of this process, and returns all that has failed so far. */
  handOver(): string[] {
    this.#close(STOPPED);
    return [...this.#events.failures]
      .map(([id, text]) => `${id}\n${text.trimEnd()}`)
      .concat(this.#config.replacedFailures ?? []);
  }

  #signalled(signal: NodeJS.Signals): void {
    const cause = `The process received ${signal}`;
    if (this.#state === 'running') this.#interruption ??= cause;
    this.suspect(cause);
  }

  #processEnding(describe: () => string, failing: boolean): void {
    const how = failing || this.#state === 'running' ? describe() : 'exited';
    if (failing && this.#state === 'ended') {
      this.batch(() => this.#ledger.endAll(`the process ${how}`));
      // The signal may have ended the workers first, and the framework then blames them.
      if (this.#interruption) this.#ledger.fail([this.#interruption], {});
      const replaced = this.#config.replacedFailures ?? [];
      if (replaced.length > 0)
        this.#ledger.fail(replaced, {}, 'An earlier run of this process failed');
      this.#entry.ensureFailure(`No test failed, but ${this.#config.framework} ${how}`);
    }
    this.#close(`the process ${how}`);
  }

  /** `cause` is for a run that has not ended, and for tests that came after its end. */
  #close(cause: string): void {
    if (this.#state === 'closed') return;
    const unfinished = this.#state === 'running';
    this.#stopWatching();
    this.batch(() => {
      this.#ledger.endAll(cause);
      if (unfinished) this.#entry.didNotFinish(cause);
    });
    // The process may be exiting from inside a batch, which will then never end.
    this.#events.flush();
    this.#state = 'closed';
    const entry = this.#entry.final();
    if (entry) this.#events.noteOutcome(entry);
    this.#sendAccount();
    if (entry) this.#sinks.write([{ type: 'finished', test: entry }]);
    this.#sinks.end();
    this.#config.onEnded?.();
  }

  #concludeSelection(): void {
    if (!this.#selection) return;
    if (this.isRunning) this.#config.onUnknownIds?.(this.#selection.takeUnknown());
    if (this.#config.listing) return;
    const { results, timeline, runEntry } = this.#ledger;
    for (const scope of this.#selection.takeHealthyScopes()) {
      const test = results.ofScope({ ...scope, errors: [], time: timeline.now() }, undefined, true);
      if (scope.id === runEntry.id) this.#entry.healthy = { ...test, place: runEntry.place };
      else this.#events.send({ type: 'finished', test });
    }
  }

  /** A file of no bytes would be no different from what a crash leaves. */
  #sayIfEmpty(): void {
    const { framework, listing } = this.#config;
    if (!this.isRunning || listing || this.#events.hasResults || this.#entry.final()) return;
    const test = {
      id: emptyRunId(framework),
      place: {},
      tags: [],
      start: this.#ledger.timeline.now(),
    };
    this.#events.send({ type: 'empty', test });
  }

  #whyNotRun(): string {
    const failure = this.#events.firstFailure;
    return failure ? `the run stopped early, after "${failure}" failed` : 'the run stopped early';
  }

  /** Our own faults fail the run, since the report cannot be trusted. The tests go on. */
  #fault(message: string): void {
    if (!this.#echoes) warn(message);
    failProcess();
    this.#ledger.fail([new OwnFault(message)], {});
  }

  #sendAccount(): void {
    const account = !this.#config.listing && this.#books.newAccount();
    if (account) this.#sinks.write([{ type: 'account', account }]);
  }

  #checkpoint(): void {
    this.#sendAccount();
    this.#sinks.checkpoint(this.#entry.final());
  }

  #afterWrite(): void {
    if (this.#state === 'ended') this.#checkpoint();
  }

  #showRunEntry(): void {
    if (this.#state === 'ended') this.#checkpoint();
    else if (this.#state === 'running') {
      this.#events.send({ type: 'drafted', test: this.#entry.draft() });
    }
  }
}

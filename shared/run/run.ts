/** The life of a run: however it ends, a run that did not pass is reported with a failure. */
import type { Worker } from '../model/attempt.js';
import { OwnFault } from '../model/errors/describe.js';
import type { Settings } from '../options/options.js';
import { failProcess, watchExit } from '../process/exit.js';
import { warn } from '../process/files.js';
import type { SelectingRun } from './driver-api.js';
import { Multiplexer } from './multiplexer.js';

import type { RunEnding, Test } from './api.js';
import type { Output, Place, TestResult } from '../model/events.js';
import { Ledger } from './ledger.js';
import { Naming } from './ids/naming.js';
import { EventBatcher } from './event-batcher.js';
import { Selection } from './ids/selection.js';
import { Timeline } from './timeline.js';
import { DID_NOT_FINISH, KILLED } from '../model/unfinished.js';

export interface RunConfig {
  readonly framework: string;
  readonly settings: Settings;
  readonly outputs: readonly Output[];
  readonly testsShareProcess?: boolean;
  readonly replayed?: boolean;
  readonly soleReporter?: boolean;
  readonly listing?: boolean;
  readonly ids?: readonly string[];
}

const NO_TAGS: readonly string[] = [];

export class GuardedRun implements SelectingRun {
  readonly outputLimit: number;
  readonly #framework: string;
  readonly #sinks = new Multiplexer((message) => this.#fault(message));
  readonly #events = new EventBatcher(this.#sinks, () => this.#afterWrite());
  readonly #ledger: Ledger;
  readonly #selection: Selection | undefined;
  readonly #listing: boolean;
  readonly #echoes: boolean;
  readonly #suspects: unknown[] = [];
  readonly #stopWatching: () => void;
  #state: 'running' | 'ended' | 'closed' = 'running';
  /** The run's own entry, if it was asked for by id and nothing went wrong. */
  #healthy: TestResult | undefined;
  #interruption: string | undefined;

  constructor(config: RunConfig) {
    const { framework, settings, listing = false } = config;
    const naming = new Naming(framework, settings, (message) => this.#fault(message));
    this.#framework = framework;
    this.#listing = listing;
    this.outputLimit = settings.maxAttachmentBytes;
    this.#echoes = config.soleReporter ?? false;
    this.#selection = config.ids && new Selection(config.ids, naming);
    this.#ledger = new Ledger({
      settings,
      naming,
      listing,
      timeline: new Timeline(config.replayed ?? false),
      events: this.#events,
      selection: this.#selection,
      onRunFailure: () => this.#showRunEntry(),
      echo: this.#echoes,
    });
    for (const output of config.outputs) this.#sinks.open(output, this.#unfinishedEntry());
    this.#stopWatching = watchExit(
      {
        ending: (how, failing) => this.#processEnding(how, failing),
        endangered: (cause) => this.suspect(cause),
        signalled: (signal) => this.#signalled(signal),
      },
      { signals: !config.testsShareProcess },
    );
  }

  declare(place: Place, tags = NO_TAGS): Test {
    return this.#ledger.declare(place, tags);
  }

  fail(error: unknown, scope: Place = {}, heading?: string): void {
    this.batch(() => {
      this.#ledger.fail([error], scope, heading);
      if (this.#state === 'ended') this.#ledger.endAll(this.#whyNotRun());
    });
  }

  suspect(cause: unknown): void {
    this.#suspects.push(cause);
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

  endFile(file: Place, cause?: string): void {
    this.batch(() => this.#ledger.endFile(file, cause ?? this.#whyNotRun()));
  }

  batch(report: () => void): void {
    this.#events.batch(report);
  }

  wantsFile(file: Place): boolean {
    return this.#selection?.mayNeedFile(file) ?? true;
  }

  wantsVerdict(scope: Place): boolean {
    return this.#selection?.asksFor(scope) ?? true;
  }

  end({ failure, cause }: RunEnding = {}): void {
    if (this.#state === 'closed') return;
    this.batch(() => {
      this.#ledger.endAll(cause ?? this.#whyNotRun());
      if (failure !== undefined) this.#ensureFailure(failure);
      this.#concludeSelection();
    });
    this.#events.flush();
    this.#state = 'ended';
    this.#showRunEntry();
  }

  close(): void {
    this.#close('it was stopped before its end');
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
      this.#ensureFailure(`No test failed, but ${this.#framework} ${how}`);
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
      if (unfinished) this.#ledger.fail([`${DID_NOT_FINISH}: ${cause}`, ...this.#suspects], {});
    });
    // The process may be exiting from inside a batch, which will then never end.
    this.#events.flush();
    this.#state = 'closed';
    const entry = this.#finalEntry();
    if (entry) this.#sinks.write([{ type: 'finished', test: entry }]);
    this.#sinks.end();
  }

  /** The last line of defence: the framework fails the run, so the report has to fail too. */
  #ensureFailure(failure: unknown): void {
    if (this.#events.firstFailure ?? this.#ledger.runEntry.errors.length > 0) return;
    this.#ledger.fail([...this.#suspects, failure], {});
  }

  #concludeSelection(): void {
    if (!this.#selection) return;
    const warning = this.#selection.takeWarning();
    if (warning) warn(warning);
    if (this.#listing) return;
    const { results, timeline, runEntry } = this.#ledger;
    for (const scope of this.#selection.takeHealthyScopes()) {
      const test = results.ofScope({ ...scope, errors: [], time: timeline.now() }, undefined, true);
      if (scope.id === runEntry.id) this.#healthy = { ...test, place: runEntry.place };
      else this.#events.send({ type: 'finished', test });
    }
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

  #afterWrite(): void {
    if (this.#state === 'ended') this.#sinks.checkpoint(this.#finalEntry());
  }

  #showRunEntry(): void {
    if (this.#state === 'ended') this.#sinks.checkpoint(this.#finalEntry());
    else if (this.#state === 'running') {
      this.#events.send({ type: 'drafted', test: this.#unfinishedEntry() });
    }
  }

  #unfinishedEntry(): TestResult {
    const { results, runEntry } = this.#ledger;
    const unfinished = results.describe([`${DID_NOT_FINISH}: ${KILLED}`, ...this.#suspects]);
    const errors = [...runEntry.errors, ...unfinished];
    const guess = { error: runEntry.errors.length, opening: DID_NOT_FINISH };
    return { ...results.ofScope({ ...runEntry, errors }, undefined, false), guess };
  }

  #finalEntry(): TestResult | undefined {
    const { results, runEntry, timeline } = this.#ledger;
    if (runEntry.errors.length === 0) return this.#healthy;
    return results.ofScope({ ...runEntry, time: timeline.now() }, undefined, true);
  }
}

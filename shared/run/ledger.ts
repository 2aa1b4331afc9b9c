/** Keeps track of ids, open tests and failures outside tests, and turns them into events. */
import type { Settings } from '../options/options.js';
import { forTheLog } from '../model/workflow-commands.js';
import { warn, writeStderr } from '../process/files.js';
import type { Attempt, Worker } from '../model/attempt.js';
import { REPORTED_AS } from '../model/reported-as.js';
import type { Place, TestError, TestResult, TestStart } from '../model/events.js';
import { areSiblings, inSameFile } from '../model/places.js';
import { FileTimes } from './file-times.js';
import { IdRegistry } from './ids/registry.js';
import type { Naming } from './ids/naming.js';
import { OpenFiles } from './open-files.js';
import { OpenTest, type OpenFile, type TestOwner } from './open-test.js';
import type { EventBatcher } from './event-batcher.js';
import { Results } from './results.js';
import { ScopeFailures, type ScopeEntry } from './scope-failures.js';
import type { Selection } from './ids/selection.js';
import { terminalText } from '../model/text.js';
import type { Split } from './split/split.js';
import type { Timeline } from './timeline.js';
import { interruptedResult, KILLED } from '../model/unfinished.js';

export interface LedgerParts {
  readonly settings: Settings;
  readonly naming: Naming;
  readonly timeline: Timeline;
  readonly events: EventBatcher;
  readonly listing: boolean;
  readonly selection: Selection | undefined;
  readonly split: Split | undefined;
  readonly timesFiles: boolean;
  /** The run's own entry has gained an error. */
  readonly onRunFailure: () => void;
  /** Nothing else prints failures outside tests, so they go to stderr too. */
  readonly echo: boolean;
}

export class Ledger implements TestOwner {
  readonly settings: Settings;
  readonly results: Results;
  readonly timeline: Timeline;
  hasDroppedUnreached = false;
  /** To testr a skip would mean that a test of its list is no longer failing. */
  readonly #dropsUnreached: boolean;
  readonly #parts: LedgerParts;
  readonly #events: EventBatcher;
  readonly #ids = new IdRegistry(warn);
  readonly #echoed = new Set<string>();
  readonly #files: OpenFiles;
  readonly #times: FileTimes;
  readonly #failures: ScopeFailures;
  #firstSibling: Place = {};

  constructor(parts: LedgerParts) {
    this.#parts = parts;
    this.#events = parts.events;
    this.#dropsUnreached = parts.selection?.isRerun === false;
    this.settings = parts.settings;
    this.timeline = parts.timeline;
    this.results = new Results(parts.settings);
    this.#times = new FileTimes(parts.events);
    this.#files = new OpenFiles(this.results.lanes);
    this.#failures = new ScopeFailures(parts.naming, parts.timeline.now());
  }

  get hasOpenTests(): boolean {
    return [...this.#files.all()].some(({ awaited }) => awaited > 0);
  }

  get runEntry(): ScopeEntry {
    return this.#failures.run;
  }

  hasEnded(place: Place): boolean {
    return this.#files.at(place).ended === true;
  }

  declare(place: Place, tags: readonly string[], group?: Place): OpenTest {
    const { naming, selection, split, listing } = this.#parts;
    const id = this.#ids.claim(naming.testName(place), place);
    const requested =
      (selection?.selects(id, place, group) ?? true) && (split?.owns(place) ?? true);
    const file = this.#files.at(place);
    if (!areSiblings(place, this.#firstSibling)) this.#firstSibling = place;
    const [sibling, selected] = [this.#firstSibling, requested && !listing];
    const test = new OpenTest(this, { id, place, sibling, tags, file, selected });
    if (requested || !listing) file.tests.push(test);
    if (test.selected) file.awaited++;
    return test;
  }

  fail(thrown: readonly unknown[], scope: Place, heading?: string): void {
    const errors = this.results.describe(thrown, heading, scope);
    const entry = this.#failures.add(errors, scope, this.timeline.now());
    if (this.#parts.echo) this.#echo(entry.id, errors);
    this.#parts.selection?.scopeFailed(entry.id);
    if (entry === this.runEntry) this.#parts.onRunFailure();
    else this.#events.send({ type: 'drafted', test: this.#scopeResult(entry, false) });
  }

  beginFile(place: Place, worker: Worker | undefined): void {
    this.#files.begin(place, worker);
    if (place.file) this.#parts.selection?.meetScope(this.#files.at(place).place);
  }

  restartFile(place: Place): void {
    for (const test of this.#files.at(place).tests) {
      if (test.settled) continue;
      test.drop();
      this.#ids.release(test);
    }
    for (const entry of this.#failures.forget((x) => inSameFile(x.place, place))) {
      this.#events.send({ type: 'withdrawn', test: { id: entry.id, route: entry.route } });
    }
  }

  endSuite(suite: Place): void {
    this.#reportScopes(this.#failures.closeSuite(suite));
  }

  timeFile(place: Place, milliseconds: number): void {
    // A file that is loaded for the sake of another part is that part's to time.
    if (this.#parts.split?.owns(place) === false) return;
    this.#times.add(this.#files.at(place), place, milliseconds);
  }

  endFile(place: Place, cause: string): void {
    const file = this.#files.at(place);
    this.#closeTests(file, cause);
    this.#reportScopes(this.#failures.close((entry) => inSameFile(entry.place, place)));
    this.#files.release(file);
    file.ended = true;
  }

  endAll(cause: string): void {
    for (const file of this.#files.all()) this.#closeTests(file, cause);
    this.#reportScopes(this.#failures.close(() => true));
  }

  started(test: OpenTest, start: TestStart): void {
    if (!test.selected) return;
    // A requested test may end up with no outcome, and a pipe cannot take back its `inprogress`.
    if (this.#dropsUnreached) this.drafted(test, interruptedResult(start, KILLED));
    else this.#events.send({ type: 'started', test: start });
  }

  drafted(test: OpenTest, result: TestResult): void {
    if (test.selected) this.#events.send({ type: 'drafted', test: result });
  }

  settled(test: OpenTest, last?: Attempt, result?: () => TestResult): void {
    if (last && this.#parts.listing) return;

    if (test.selected) test.file.awaited--;
    if (last?.outcome === 'not-run' && test.selected) {
      this.#parts.selection?.neverReached(test.place);
    }
    if (last && result && this.#isReported(test, last)) {
      const isLast = this.#parts.timesFiles && test.selected && test.file.awaited === 0;
      if (isLast) this.#times.hold(test.file, result());
      else this.#events.send({ type: 'finished', test: result() });
    } else if (test.announced) {
      this.#events.send({ type: 'withdrawn', test: { id: test.id, route: test.route } });
    }
  }

  failedLate(test: OpenTest, errors: readonly unknown[]): void {
    const suite = { ...test.place, titles: test.place.titles?.slice(0, -1) };
    const thrown = errors.length > 0 ? errors : ['It failed, and its framework gave no error'];
    this.fail(thrown, suite, `After the test "${test.id}" had ended`);
  }

  #echo(id: string, errors: readonly TestError[]): void {
    for (const { text } of errors) {
      if (!this.#echoed.has(text)) writeStderr(forTheLog(`${id}: ${terminalText(text)}\n`));
      this.#echoed.add(text);
    }
  }

  #isReported(test: OpenTest, { outcome }: Attempt): boolean {
    // Setup that a selection needs is not its business, unless it fails.
    if (!test.selected) return REPORTED_AS[outcome].status === 'fail';
    if (outcome !== 'not-run' || !this.#dropsUnreached) return true;
    this.hasDroppedUnreached = true;
    return false;
  }

  #closeTests(file: OpenFile, cause: string): void {
    for (const test of file.tests.splice(0)) {
      if (test.dropped) continue;
      const { id, route, place } = test;
      if (this.#parts.listing) this.#events.send({ type: 'listed', test: { id, route, place } });
      else test.abandon(cause);
    }

    this.#times.release(file);
  }

  #scopeResult(entry: ScopeEntry, final: boolean): TestResult {
    return this.results.ofScope(entry, this.#files.at(entry.place).worker, final);
  }

  #reportScopes(entries: readonly ScopeEntry[]): void {
    for (const entry of entries) {
      this.#events.send({ type: 'finished', test: this.#scopeResult(entry, true) });
    }
  }
}

/** One file: its suites and tests, and how its process ended. */
import type { Attempt, Place, Run, Test } from '../../shared/index.js';
import { attemptOf } from './attempts.js';
import { isOfWholeFile, type Data } from './events.js';
import type { Flags } from './flags.js';
import { calleeOf, declaresTests } from './source.js';

/** A suite or a test. */
interface Item {
  readonly data: Data;
  readonly place: Place;
  readonly parent: Item | undefined;
  test?: Test;
  start?: number;
  /** What it gave to `t.diagnostic()` and `t.log()`. */
  readonly notes: string[];
}

const LEFT_EARLY = 'its process ended before its tests did, as after process.exit(0)';
const CUT_OFF =
  'its process ended before Node had all of its results, which --test-force-exit can cause';
const now = (): number => performance.timeOrigin + performance.now();
const same = (a: Data, b: Data): boolean =>
  a.name === b.name && a.nesting === b.nesting && a.line === b.line && a.testId === b.testId;

function remove(items: Item[], matches: (item: Item) => boolean): void {
  const at = items.findIndex(matches);
  if (at >= 0) items.splice(at, 1);
}

export class TestFile {
  exit: Data['details'] | undefined;
  hasHadTurn = false;
  readonly unreported: Item[] = [];
  readonly #place: Place;
  readonly #running: Item[] = [];
  /** From the outermost suite to the test whose result comes next. */
  readonly #reporting: Item[] = [];
  /** Parents run side by side, so new tests wait until Node says whose they are. */
  #unsure = false;
  #clock = now(); // Stands in for the time of events that Node has held back.
  /** Its stderr and Node's remarks, which explain a failure of the whole file. */
  #said = '';
  /** From Node 22 on, a process that has tests ends with a summary. */
  #summedUp: boolean | undefined;
  /** A test's diagnostics come after its result, which waits here for them. */
  #held: { item: Item; test: Test; attempts: Attempt[] } | undefined;

  constructor(
    readonly run: Run,
    readonly absolute: string,
    readonly lane: number,
    readonly flags: Flags,
  ) {
    this.#place = { file: run.relativePath(absolute) };
    run.beginFile(this.#place, lane);
  }

  hear(type: string, data: Data): void {
    if (type === 'test:diagnostic' && this.#held && !isOfWholeFile(data)) {
      this.#held.item.notes.push(data.message);
      return;
    }
    if (!/^test:std(out|err)$/.test(type)) this.#release();

    if (type === 'test:enqueue') this.#enqueue(data);
    else if (type === 'test:log') this.#log(data);
    else if (type === 'test:dequeue') this.#begin(data);
    else if (type === 'test:complete') remove(this.#running, (x) => same(x.data, data));
    else if (type === 'test:start') this.#announce(data);
    else if (type === 'test:pass' || type === 'test:fail')
      this.#finish(data, this.#reporting.pop());
    else if (type === 'test:summary') this.#summedUp = true;
    else if (type === 'test:stderr' || type === 'test:diagnostic') {
      this.#said = `${this.#said}\n${data.message.trimEnd()}`.slice(-50_000);
    }
  }

  end(): void {
    this.#release();
    const { error, duration_ms: duration = NaN } = this.exit ?? {};
    const status = error?.signal ?? (error?.exitCode && `status ${error.exitCode}`);
    const untold = error?.message ?? (this.flags.forcesExit ? CUT_OFF : LEFT_EARLY);
    const cause = status ? `its process ended with ${status}` : untold;
    const toldAll = !this.unreported.length && (this.hasHadTurn || !declaresTests(this.absolute));
    const crashed = error?.signal ?? this.#said.includes('generated asynchronous activity');
    const failedItself = error && (error.failureType !== 'subtestsFailed' || crashed);

    // Where files share a process, a load error comes as it was thrown.
    if (error && !error.failureType) this.run.fail(error, this.#place);
    else if (failedItself || !((this.exit && this.#summedUp) ?? toldAll)) {
      this.run.fail(`The file failed: ${cause}${this.#said}`, this.#place);
    } else if (!this.hasHadTurn) {
      // To Node, a file without tests is one test, which passes if its process does.
      this.run.declare(this.#place).finish({ outcome: 'passed', start: this.#clock, duration });
    }
    this.run.timeFile(this.#place, duration);
    this.run.endFile(this.#place, cause);
  }

  #item(data: Data, parent: Item | undefined): Item {
    const line = data.file === this.absolute && calleeOf(data) ? data.line : undefined;
    const titles = [...(parent?.place.titles ?? []), data.name];
    return { data, parent, place: { ...this.#place, titles, line }, notes: [] };
  }

  /** Tests are declared as early as can be, so that a death leaves their names. */
  #enqueue(data: Data): void {
    if (data.type) this.#summedUp = false;
    const parents = this.#running.filter((x) => x.data.nesting === data.nesting - 1);
    if (data.nesting > 0 && (this.#unsure ||= parents.length !== 1)) return;
    const item = this.#item(data, parents[0]);
    // Node 20 tells a suite from a test only when it is over.
    const isSuite = /\b(suite|describe)\b/.test(data.type ?? calleeOf(data));
    if (!isSuite) item.test = this.run.declare(item.place, data.tags);
    this.unreported.push(item);
  }

  #begin(data: Data): void {
    this.#unsure &&= this.#running.length > 0;
    const item = this.unreported.find((x) => x.start === undefined && same(x.data, data));
    if (!item) return;
    item.start = this.exit ? this.#clock : now();
    this.#running.push(item);
    if (/\b(test|it)$/.test(data.type ?? calleeOf(data))) item.test?.start({ time: item.start });
  }

  #log({ testId, message }: Data): void {
    this.unreported.find(({ data }) => data.testId === testId)?.notes.push(message);
  }

  /** Unlike the events above, these come in the order of the source, just before the results. */
  #announce(data: Data): void {
    const parent = this.#reporting.at(-1);
    const known = this.unreported.find((x) => x.parent === parent && same(x.data, data));
    this.#reporting.push(known ?? this.#item(data, parent));
    this.hasHadTurn = true;
  }

  #finish(data: Data, item: Item | undefined): void {
    const { type, error, duration_ms: duration } = data.details;
    if (!item) {
      // Only the file's own `after` hook fails unannounced.
      this.run.fail(error?.cause ?? error, this.#place, '"after" hook');
      return;
    }
    remove(this.unreported, (x) => x === item);

    const attempt = attemptOf(data);
    const start = Math.min(item.start ?? this.#clock, now() - duration);
    this.#clock = start + duration;
    if (type === 'suite') item.test?.drop();
    else this.#hold(item, { ...attempt, start, duration });
    const failedItself = type === 'suite' && error?.failureType !== 'subtestsFailed';
    if (failedItself && attempt.errors) this.run.fail(attempt.errors[0], item.place);
  }

  #hold(item: Item, attempt: Attempt): void {
    const test = item.test ?? this.run.declare(item.place, item.data.tags);
    this.#held = { item, test, attempts: [attempt] };
  }

  /** Nothing more may come for a while, and the result has to stand if the run dies meanwhile. */
  save(): void {
    for (const attempt of this.#held?.attempts.splice(0) ?? []) this.#held?.test.record(attempt);
  }

  #release(): void {
    if (!this.#held) return;
    const { item, test, attempts } = this.#held;
    this.#held = undefined;
    const body = item.notes.map((note) => `${note}\n`).join('');
    if (body) test.attach({ name: 'diagnostics', contentType: 'text/plain', body });
    test.finish(...attempts);
  }
}

/** Turns a test point, with the subtests under it, into results. */
import {
  ERROR_TOKEN,
  tracebackOf,
  type Place,
  type Status,
  type TestResult,
} from '../../../../shared/model/events.js';
import { fileFrom, Ids, isScript, titlesIn, tokensOf } from '../identify.js';
import { amountIn, type Clock } from '../times.js';
import { errorIn, parseDiagnostics, textOf, valueOf, type Diagnostics } from './diagnostics.js';

export interface Point {
  readonly ok: boolean;
  readonly name: string;
  readonly directive?: 'skip' | 'todo';
  readonly reason?: string;
  readonly milliseconds?: number;
  subtests?: Point[];
  /** The lines between `---` and `...`. */
  yaml?: string[];
  remarks?: string[];
}

function statusOf({ ok, directive }: Point, withinTodo: boolean): Status {
  if (directive === 'skip' || (directive === 'todo' && ok)) return 'skip';
  if (ok) return 'success';
  return directive === 'todo' || withinTodo ? 'xfail' : 'fail';
}

/** Vitest and node-tap name the outermost test after its file, and `tap-flat` joins the titles. */
function placeOf(titles: readonly string[]): Place {
  const [first = '', ...inner] = titles;
  const [file = '', ...joined] = titlesIn(first);
  const isFile = isScript(file) && joined.length + inner.length > 0;
  return isFile ? { file: fileFrom(file), titles: [...joined, ...inner] } : { titles };
}

export class TapResults {
  readonly #ids = new Ids();
  readonly #clock: Clock;
  #failures = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  *of(point: Point, parents: readonly string[] = [], withinTodo = false): Generator<TestResult> {
    const { subtests = [], directive } = point;
    const titles = [...parents, point.name];
    const before = this.#failures;
    for (const subtest of subtests)
      yield* this.of(subtest, titles, withinTodo || directive === 'todo');

    const keys = point.yaml && parseDiagnostics(point.yaml);
    const status = statusOf(point, withinTodo);
    // Only Node's runner tells a suite from a test with subtests, and it counts the test.
    const isSuite = keys?.has('duration_ms')
      ? valueOf(keys, 'type') === 'suite'
      : subtests.length > 0;
    if (!isSuite) {
      const place = placeOf(titles);
      yield this.#result(point, keys, status, { id: this.#ids.ofTest(tokensOf(place)), place });
      return;
    }
    const hasOwnCause = (valueOf(keys, 'failureType') ?? 'subtestsFailed') !== 'subtestsFailed';
    if (status !== 'fail' || (this.#failures > before && !hasOwnCause)) return;
    const place = placeOf([...titles, ERROR_TOKEN]);
    const id = this.#ids.ofScope(tokensOf(place).slice(0, -1));
    yield { ...this.#result(point, keys, status, { id, place }), entry: 'scope' };
  }

  #result(
    point: Point,
    keys: Diagnostics | undefined,
    status: Status,
    { id, place }: Pick<TestResult, 'id' | 'place'>,
  ): TestResult {
    const { directive, reason, remarks = [], subtests } = point;
    const milliseconds = point.milliseconds ?? amountIn(valueOf(keys, 'duration_ms'));
    // The time of a parent includes that of its subtests, which have had their turn.
    const { start, stop } = this.#clock.take(subtests?.length ? 0 : milliseconds);
    if (status === 'fail') this.#failures++;
    const errors = status === 'fail' || status === 'xfail' ? [errorIn(keys, remarks)] : undefined;
    const attachments = errors ? tracebackOf(errors) : [];
    const text = keys && !errors && textOf(keys);
    if (text) attachments.push({ name: 'diagnostics', text });
    if (reason) attachments.push({ name: 'reason', text: reason });
    const detail = status === 'skip' && directive === 'todo' ? 'todo' : undefined;
    return { id, place, status, detail, tags: [], start, stop, attachments, errors, foreign: true };
  }
}

/** Merges a run with its reruns, so that each test has its latest result. */
import {
  isAboutInput,
  isFailure,
  keyOf,
  type EarlierAttempt,
  type RunEvent,
  type ScopeTime,
  type TestResult,
} from '../../../shared/model/events.js';
import { isWorkerTag } from '../../../shared/model/tags.js';
import { shareKey } from './shares.js';

const BATCH_SIZE = 1000;

/** Where something came from: which input, and which shard or part of a run. */
interface Origin {
  readonly input: number;
  readonly share: string;
}

interface Entry extends Origin {
  result: TestResult | undefined;
}

/** What two shards both ran, such as a setup project, was run twice and not run again. */
function follows(later: Origin, earlier: Origin): boolean {
  const areSiblings = !!later.share && !!earlier.share && later.share !== earlier.share;
  return later.input > earlier.input && !areSiblings;
}

/** A rerun skips what it was not asked for, and that says nothing new about a failure. */
function saysLess(later: TestResult, earlier: TestResult): boolean {
  return later.status === 'skip' && (isFailure(earlier.status) || later.detail === 'not-run');
}

function afterAttempt(earlier: TestResult, later: TestResult): TestResult {
  const [lane, laterLane] = [earlier, later].map(({ tags }) => tags.find(isWorkerTag));
  const { status, start, stop } = earlier;
  const before = [...(earlier.attempts ?? []), { status, start, stop }].map((x: EarlierAttempt) => {
    const own = x.lane ?? lane;
    return { ...x, lane: own === laterLane ? undefined : own };
  });
  const attempts = [...before, ...(later.attempts ?? [])];
  const isFlaky = !isFailure(later.status) && before.some((x) => isFailure(x.status));
  return {
    ...later,
    flaky: isFlaky || later.flaky,
    attempts,
    attachments: [
      ...earlier.attachments.map((x) => ({ ...x, attempt: x.attempt ?? before.length })),
      ...later.attachments.map((x) =>
        x.attempt ? { ...x, attempt: x.attempt + before.length } : x,
      ),
    ],
  };
}

function replacing(earlier: TestResult, later: TestResult): TestResult {
  const wasTried = earlier.status !== 'skip' || earlier.flaky;
  const kept = saysLess(later, earlier) ? earlier : wasTried ? afterAttempt(earlier, later) : later;
  const timings = [...(earlier.timings ?? []), ...(later.timings ?? [])];
  return {
    ...kept,
    place: kept.place ?? earlier.place,
    timings: timings.length > 0 ? timings : undefined,
    shard: earlier.shard ?? later.shard,
    part: earlier.part ?? later.part,
  };
}

export class Latest {
  /** In the order of the first run. */
  readonly #entries: Entry[] = [];
  readonly #byKey = new Map<string, Entry[]>();
  readonly #timedBy = new Map<string, Origin[]>();

  /** Keeps the results of the input with this number, and returns the other events. */
  take(events: readonly RunEvent[], input: number): RunEvent[] {
    return events.filter(({ type, test }) => {
      if (type !== 'finished' || isAboutInput(test)) return true;
      this.#add(test, { input, share: shareKey(test) });
      return false;
    });
  }

  *batches(): Generator<RunEvent[]> {
    for (let at = 0; at < this.#entries.length; at += BATCH_SIZE) {
      const entries = this.#entries.slice(at, at + BATCH_SIZE);
      yield entries.flatMap(({ result: test }) => (test ? { type: 'finished', test } : []));
    }
  }

  #add(whole: TestResult, origin: Origin): void {
    const timings = whole.timings?.filter((timing) => this.#isFirstTime(whole, timing, origin));
    const result = timings
      ? { ...whole, timings: timings.length > 0 ? timings : undefined }
      : whole;
    const key = keyOf(result);
    const known = this.#byKey.get(key) ?? [];
    // Of several results under one id, a failure is the one that a rerun is for.
    const earlier = known.filter((entry) => follows(origin, entry));
    const failed = earlier.filter((entry) => entry.result && isFailure(entry.result.status));
    const [first, ...others] = failed.length > 0 ? failed : earlier.slice(0, 1);
    if (!first) {
      const entry = { ...origin, result };
      this.#entries.push(entry);
      if (known.push(entry) === 1) this.#byKey.set(key, [entry]);
      return;
    }
    let merged = result;
    for (const entry of [first, ...others].reverse()) {
      if (entry.result) merged = replacing(entry.result, merged);
      entry.result = undefined;
    }
    Object.assign(first, { input: origin.input, result: merged });
    this.#byKey.set(
      key,
      known.filter((entry) => entry.result),
    );
  }

  /** A rerun has only some of a file's tests, so its time would misguide `--split`. */
  #isFirstTime({ place, route }: TestResult, timing: ScopeTime, origin: Origin): boolean {
    const unit = [place?.prefix, route, timing.project, timing.file, timing.titles].join('\0');
    const earlier = this.#timedBy.get(unit) ?? [];
    if (earlier.some((other) => follows(origin, other))) return false;
    this.#timedBy.set(unit, [...earlier, origin]);
    return true;
  }
}

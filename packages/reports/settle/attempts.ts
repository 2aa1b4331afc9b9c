/** Makes one result of those that a test has in a run and in its reruns. */
import { isFailure, type EarlierAttempt, type TestResult } from '../../../shared/model/events.js';
import { isWorkerTag } from '../../../shared/model/tags.js';

/** Where something came from: which input, and which shard or part of a run. */
export interface Origin {
  readonly input: number;
  readonly share: string;
}

export interface Occurrence extends Origin {
  readonly result: TestResult;
}

/** What two shards both ran, such as a setup project, was run twice and not run again. */
export function follows(later: Origin, earlier: Origin): boolean {
  const areSiblings = !!later.share && !!earlier.share && later.share !== earlier.share;
  return later.input > earlier.input && !areSiblings;
}

/** A rerun skips what it was not asked for, and that says nothing new about a failure. */
function saysLess(later: TestResult, earlier: TestResult): boolean {
  if (earlier.lasting) return true;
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

/** Takes all results with one id, oldest first. Only those that no other follows stay apart. */
export function latestOf(occurrences: readonly Occurrence[]): TestResult[] {
  let standing: Occurrence[] = [];
  for (const next of occurrences) {
    const earlier = standing.filter((other) => follows(next, other));
    // Of several results under one id, a failure is the one that a rerun is for.
    const failed = earlier.filter(({ result }) => isFailure(result.status));
    const replaced = failed.length > 0 ? failed : earlier.slice(0, 1);
    const [first] = replaced;
    if (!first) {
      standing.push(next);
      continue;
    }
    const result = replaced.reduceRight((later, x) => replacing(x.result, later), next.result);
    standing = standing.flatMap((x) => {
      if (x === first) return { input: next.input, share: first.share, result };
      return replaced.includes(x) ? [] : x;
    });
  }
  return standing.map(({ result }) => result);
}

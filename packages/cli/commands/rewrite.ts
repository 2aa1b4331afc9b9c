/** What `convert` changes in a result. */
import type { TestIdentity, TestResult } from '../../../shared/model/events.js';
import { cleanTags, isWorkerTag } from '../../../shared/model/tags.js';
import { withBraces } from '../../../shared/model/text.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import type { ConvertFlags } from './read-options.js';
import { withoutTags } from '../../../shared/model/spelling.js';

export type Rewrite = (result: TestResult) => TestResult;

export function retagging({ addTag = [], removeTag = [] }: ConvertFlags): Rewrite {
  if (addTag.length + removeTag.length === 0) return (result) => result;
  if (addTag.some((tag) => cleanTags([tag]).length === 0)) {
    throw new UsageError('--add-tag takes a tag that is not empty');
  }
  const added = cleanTags(addTag, { allowLane: true });
  // A test has one lane.
  const setsLane = added.some(isWorkerTag);
  return (result) => {
    const kept = withoutTags(
      result,
      setsLane ? [...removeTag, ...result.tags.filter(isWorkerTag)] : removeTag,
    );
    return { ...kept, tags: [...new Set([...kept.tags, ...added])] };
  };
}

/** Ids that become equal are numbered, as a reporter numbers them. */
export function bracing({
  brackets,
}: ConvertFlags): <Test extends TestIdentity>(test: Test) => Test {
  if (brackets !== 'braces') return (test) => test;
  /** The id that each new id stands for. */
  const owners = new Map<string, string>();
  return (test) => {
    const name = withBraces(test.id);
    if (!/[{}]/.test(name)) return test;
    let id = name;
    for (let repeat = 2; (owners.get(id) ?? test.id) !== test.id; repeat++)
      id = `${name}~${repeat}`;
    owners.set(id, test.id);
    return { ...test, id };
  };
}

/**
 * For one input. Every shard has a `worker-0`, and they ran at once, so a lane that an earlier
 * input has `taken` gives way to the first free one.
 */
export function ownLanes(taken: Set<string>): Rewrite {
  const lanes = new Map<string, string>();
  let free = 0;
  const laneFor = (tag: string): string => {
    let lane = lanes.get(tag);
    if (lane !== undefined || !isWorkerTag(tag)) return lane ?? tag;
    for (lane = tag; taken.has(lane);) lane = `worker-${free++}`;
    taken.add(lane);
    lanes.set(tag, lane);
    return lane;
  };
  return (result) => {
    if (!result.attempts && result.tags.every((tag) => laneFor(tag) === tag)) return result;
    const tags = result.tags.map(laneFor);
    // A lane that only earlier attempts had is not claimed: stackviz would find a gap there.
    const attempts = result.attempts?.map((x) => ({
      ...x,
      lane: lanes.get(x.lane ?? '') ?? x.lane,
    }));
    return { ...result, tags, attempts };
  };
}

/** stackviz and subunit2sql crash on a test without times. It gets the last known, or the present. */
export function fillingTimes(): Rewrite {
  let last = Date.now();
  return (result) => {
    const start = result.start ?? result.stop ?? last;
    last = result.stop ?? start;
    return start === result.start && last === result.stop
      ? result
      : { ...result, start, stop: last };
  };
}

/** A first look at an input, which learns just enough to merge it without holding it. */
import type { Account } from '../../../shared/model/account.js';
import {
  isAboutInput,
  isFailure,
  keyOf,
  type RunEvent,
  type ScopeTime,
  type TestResult,
} from '../../../shared/model/events.js';
import { toAscii } from '../../../shared/model/text.js';
import type { Fingerprints } from '../fingerprints.js';
import type { Batches } from '../read/stages.js';
import { shareKey } from './shares.js';
import { isPass } from './standing.js';

export interface Input {
  /** Called once. */
  readonly read: () => Batches | Iterable<readonly RunEvent[]>;
  /** Reads the same results with no side effect. An input without this is held in memory. */
  readonly peek?: () => Batches;
}

export interface Survey extends Pick<Input, 'read'> {
  /** The number of each result's key. */
  readonly keys: number[];
  readonly shares: Set<string>;
  /** The shares that have a time for each file. */
  readonly timed: Map<string, Set<string>>;
  readonly passes: Account[];
  hasFailure: boolean;
}

/** A rerun may spell its ids with or without `--ascii`. */
export function mergeKey(result: TestResult): string {
  return toAscii(keyOf(result));
}

export function timingKey({ place, route }: TestResult, timing: ScopeTime): string {
  return [place?.prefix, route, timing.project, timing.file, timing.titles].join('\0');
}

function note(survey: Survey, event: RunEvent, numbers: Fingerprints): void {
  if (event.type === 'account' && isPass(event.account)) survey.passes.push(event.account);
  if (event.type !== 'finished' || isAboutInput(event.test)) return;
  const share = shareKey(event.test);
  survey.keys.push(numbers.numberOf(mergeKey(event.test)));
  survey.shares.add(share);
  survey.hasFailure ||= isFailure(event.test.status);
  for (const timing of event.test.timings ?? []) {
    const key = timingKey(event.test, timing);
    survey.timed.set(key, (survey.timed.get(key) ?? new Set<string>()).add(share));
  }
}

export async function surveyOf(input: Input, numbers: Fingerprints): Promise<Survey> {
  const held: (readonly RunEvent[])[] = [];
  const read: Input['read'] = input.peek ? input.read : () => held;
  const survey: Survey = {
    read,
    keys: [],
    shares: new Set(),
    timed: new Map(),
    passes: [],
    hasFailure: false,
  };
  for await (const events of input.peek?.() ?? input.read()) {
    if (!input.peek) held.push(events);
    for (const event of events) note(survey, event, numbers);
  }
  return survey;
}

/** A merge does not say which of its passes a result is from, so its age is taken in favour of failure. */
function timeOf({ passes, hasFailure }: Survey): number {
  const times = passes.map(({ began }) => began);
  return hasFailure || passes.some(({ follows }) => follows)
    ? Math.max(...times)
    : Math.min(...times);
}

/** Oldest first. An input with no account does not say when it began, and keeps its place. */
export function inOrderOfTime(surveys: readonly Survey[]): Survey[] {
  const dated = surveys.filter((x) => x.passes.length > 0).sort((a, b) => timeOf(a) - timeOf(b));
  return surveys.map((survey) => (survey.passes.length > 0 && dated.shift()) || survey);
}

/** The tests of one file, or where tests have no files, of one outermost suite. */
import { KINDS, type Test } from './tests.js';

export interface Group {
  readonly name: string;
  /** The position in `KINDS` of its most urgent test. */
  urgency: number;
  /** Its time with loading and hooks, if the stream has that. */
  wholeTime?: number;
  testTime: number;
}

export function timeOf({ wholeTime, testTime }: Group): number {
  return wholeTime ?? testTime;
}

/** Each test's group, by its index. A test whose stream does not say where it stands has none. */
export function groupTests(tests: readonly Test[]): (Group | undefined)[] {
  const byName = new Map<string, Group>();
  const groups = tests.map(({ place, kind, totalTime = 0 }) => {
    if (!place) return undefined;
    const group = byName.get(place.group) ?? { name: place.group, urgency: Infinity, testTime: 0 };
    byName.set(place.group, group);
    group.urgency = Math.min(group.urgency, KINDS.indexOf(kind));
    group.testTime += totalTime;
    return group;
  });
  for (const { timings = [] } of tests) {
    for (const [name, duration] of timings) {
      const group = byName.get(name);
      if (group) group.wholeTime = (group.wholeTime ?? 0) + duration;
    }
  }
  return groups;
}

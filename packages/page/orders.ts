/** The orders of the list. */
import { timeOf, type Group } from './groups.js';
import { KINDS, startOf, type Test } from './tests.js';

type Compare<T> = (a: T, b: T) => number;

interface Ordering {
  /** Without it, the list is flat. */
  readonly groups?: Compare<Group>;
  readonly tests: Compare<Test>;
}

const collator = new Intl.Collator('en', { numeric: true });

export const compareNames = collator.compare.bind(collator);

const byName: Compare<Group> = (a, b) => compareNames(a.name, b.name);
const byLine: Compare<Test> = (a, b) => (a.place?.line ?? 0) - (b.place?.line ?? 0);
const slowestFirst: Compare<Test> = (a, b) => (b.totalTime ?? -1) - (a.totalTime ?? -1);

export const ORDERS = {
  'Failures first': {
    groups: (a, b) => a.urgency - b.urgency || byName(a, b),
    tests: (a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || byLine(a, b),
  },
  'By file': { groups: byName, tests: byLine },
  'Slowest files': { groups: (a, b) => timeOf(b) - timeOf(a), tests: slowestFirst },
  'Slowest first': { tests: slowestFirst },
  'By start': {
    tests: (a, b) => (startOf(a) ?? Number.MAX_VALUE) - (startOf(b) ?? Number.MAX_VALUE),
  },
  'By id': { tests: (a, b) => compareNames(a.id, b.id) },
} satisfies Record<string, Ordering>;

export type Order = keyof typeof ORDERS;

/** Where the order has groups, each group's tests are together, after the tests that have none. */
export function sorted(
  tests: readonly Test[],
  order: Ordering,
  groupOf: (test: Test) => Group | undefined,
): Test[] {
  const members = new Map<Group | undefined, Test[]>([[undefined, []]]);
  for (const test of tests) {
    const group = groupOf(test);
    if (!members.get(group)?.push(test)) members.set(group, [test]);
  }
  const groups = [...members.keys()].filter((group) => group !== undefined).sort(order.groups);
  return [undefined, ...groups].flatMap((group) => members.get(group)?.sort(order.tests) ?? []);
}

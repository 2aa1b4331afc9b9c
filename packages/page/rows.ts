/** The rows of the list: a test, or the heading of a group. */
import { element, icon, type Attributes } from './dom.js';
import { timeOf, type Group } from './groups.js';
import { badges, idLabel, mark, titleLabel } from './labels.js';
import { formatCount, formatDuration } from './numbers.js';
import type { Store } from './store.js';
import { countKinds, KINDS, type Kind, type Test } from './tests.js';

export interface Heading {
  readonly group: Group;
  readonly isFolded: boolean;
  /** These two are of the tests that match the filter. */
  readonly first: Test;
  readonly counts: Record<Kind, number>;
}

export function linesOf(store: Store, collapsed: ReadonlySet<Group>): (Test | Heading)[] {
  const lines: (Test | Heading)[] = [];
  let heading: Heading | undefined;
  for (const test of store.shown) {
    const group = store.groupOf(test);
    if (group && group !== heading?.group) {
      heading = { group, isFolded: collapsed.has(group), first: test, counts: countKinds([]) };
      lines.push(heading);
    }
    if (heading) heading.counts[test.kind]++;
    if (!heading?.isFolded) lines.push(test);
  }
  return lines;
}

function duration(milliseconds: number | undefined): HTMLElement {
  return element('span', { class: 'duration' }, formatDuration(milliseconds));
}

export function headingRow({ group, isFolded, first, counts }: Heading, store: Store): HTMLElement {
  const tallies = KINDS.filter((kind) => counts[kind] > 0).map((kind) =>
    element('span', { class: `tally ${kind}` }, mark(kind), formatCount(counts[kind])),
  );
  const name = element('b', { title: group.name }, element('bdi', {}, group.name));
  // A list box holds only options. A folded heading is one, and stands for its tests.
  const attributes: Attributes = isFolded
    ? {
        id: `row-${first.index}`,
        class: 'group',
        role: 'option',
        'aria-label': `${group.name}, folded`,
        'aria-selected': store.selected !== undefined && store.groupOf(store.selected) === group,
      }
    : { class: 'group open', 'aria-hidden': true };
  return element('div', attributes, icon('chevron'), name, ...tallies, duration(timeOf(group)));
}

export function testRow(test: Test, position: number, store: Store): HTMLElement {
  const isGrouped = store.groupOf(test) !== undefined;
  const attributes = {
    id: `row-${test.index}`,
    class: isGrouped ? 'row member' : 'row',
    role: 'option',
    title: test.id,
    'aria-selected': test === store.selected,
    'aria-posinset': position + 1,
    'aria-setsize': store.shown.length,
  };
  const label = isGrouped ? titleLabel(test) : idLabel(test);
  return element(
    'div',
    attributes,
    mark(test.kind),
    label,
    ...badges(test),
    duration(test.totalTime),
  );
}

/** How a test is named and marked, the same in every view. */
import { BETWEEN_TITLES } from '../views/names.js';
import { element, icon } from './dom.js';
import {
  distinctRoute,
  KIND_NAMES,
  locationOf,
  specialOutcome,
  splitId,
  type Kind,
  type Test,
} from './tests.js';

export function mark(kind: Kind): HTMLElement {
  const attributes = { class: `mark ${kind}`, role: 'img', 'aria-label': KIND_NAMES[kind] };
  return element('span', attributes, icon(kind));
}

/** Where there is too little room, `context` gives way first. */
function label(context: string, title: string, between = ''): HTMLElement {
  return element(
    'span',
    { class: 'id' },
    context && element('span', { class: 'file' }, context),
    context && between && element('span', { class: 'between' }, between),
    element('span', {}, title),
  );
}

function placeLabel(parts: readonly string[]): HTMLElement {
  return label(parts.slice(0, -1).join(BETWEEN_TITLES), parts.at(-1) ?? '', BETWEEN_TITLES);
}

export function idLabel({ id, place, title }: Test): HTMLElement {
  if (title) return placeLabel(title.split(BETWEEN_TITLES));
  return place ? placeLabel([locationOf(place), ...place.titles]) : label(...splitId(id));
}

/** For a test under the heading of its group. */
export function titleLabel({ id, place }: Test): HTMLElement {
  return placeLabel(place?.titles ?? [id]);
}

/** What tells apart tests that share their titles, and any special outcome. */
export function badges(test: Test): HTMLElement[] {
  const outcome = specialOutcome(test);
  const qualifiers = [...(test.place?.qualifiers ?? []), distinctRoute(test)].filter(Boolean);
  return [
    ...qualifiers.map((name) => element('span', { class: 'badge route' }, name)),
    ...(outcome ? [element('span', { class: `badge ${test.kind}` }, outcome)] : []),
  ];
}

/** How a test is named and marked, the same in every view. */
import { element, icon } from './dom.js';
import { KIND_NAMES, specialOutcome, splitId, type Kind, type Test } from './tests.js';

export function mark(kind: Kind): HTMLElement {
  const attributes = { class: `mark ${kind}`, role: 'img', 'aria-label': KIND_NAMES[kind] };
  return element('span', attributes, icon(kind));
}

export function idLabel({ id }: Test): HTMLElement {
  const [file, title] = splitId(id);
  const parts = [file && element('span', { class: 'file' }, file), element('span', {}, title)];
  return element('span', { class: 'id' }, ...parts);
}

/** The route, which tells apart tests that share an id, and any special outcome. */
export function badges(test: Test): HTMLElement[] {
  const outcome = specialOutcome(test);
  return [
    ...(test.route ? [element('span', { class: 'badge route' }, test.route)] : []),
    ...(outcome ? [element('span', { class: `badge ${test.kind}` }, outcome)] : []),
  ];
}

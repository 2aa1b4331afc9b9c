import { button, element, facts, type Child } from '../dom.js';
import { idLabel } from '../labels.js';
import { formatDate, formatDuration } from '../numbers.js';
import { TAG_PREFIX } from '../query.js';
import type { Store } from '../store.js';
import { outcomeOf, startOf, type Test } from '../tests.js';
import { attachmentViews, attemptNumber, copyButton } from './attachments.js';

const KEYS = {
  '/': 'Search',
  '↑ ↓': 'Move through the list, or between lanes',
  '← →': 'Move along a lane',
  '+ − 0': 'Zoom the timeline in, out, or to the whole run',
  Enter: 'Go to the details',
  Esc: 'Go back',
};

/** `leave` is called before anything that changes the page behind the details. */
export function testDetails(test: Test, store: Store, leave: () => void): Child[] {
  const { attachments = [] } = test;
  const retries = attachments.reduce((most, x) => Math.max(most, attemptNumber(x) ?? 0), 0);
  const tagButton = (tag: string): HTMLElement => {
    const filter = (): void => {
      leave();
      store.setFilter({ text: TAG_PREFIX + tag, kind: undefined });
    };
    return button({ class: 'badge', title: 'List the tests with this tag' }, filter, tag);
  };
  const locate = (): void => {
    leave();
    store.emit('locate');
  };

  return [
    element(
      'div',
      { class: 'heading' },
      element('span', { class: `outcome badge ${test.kind}` }, outcomeOf(test)),
      copyButton(test.id, 'Copy id'),
      startOf(test) !== undefined && button({ class: 'tool' }, locate, 'Show in timeline'),
      button({ class: 'tool close' }, leave, 'Close'),
    ),
    element('h2', {}, idLabel(test)),
    facts({
      Duration: formatDuration(test.duration),
      Started: formatDate(test.start),
      Attempts: retries > 0 && String(retries + 1),
      Route: test.route,
    }),
    test.tags.length > 0 && element('div', { class: 'tags' }, ...test.tags.map(tagButton)),
    ...attachmentViews(attachments),
    attachments.length === 0 && element('p', { class: 'note' }, 'No output and no attachments.'),
  ];
}

export function introduction(): Child[] {
  const keys = Object.entries(KEYS).flatMap(([names, effect]) => [
    element('dt', {}, ...names.split(' ').map((name) => element('kbd', {}, name))),
    element('dd', {}, effect),
  ]);
  return [
    element('p', { class: 'note' }, 'Select a test to see its errors, output and attachments.'),
    element('dl', { class: 'keys' }, ...keys),
  ];
}

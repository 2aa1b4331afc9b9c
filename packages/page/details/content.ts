import type { PageAttachment, TextAttachment } from '../../views/html/data.js';
import { button, element, facts, type Child } from '../dom.js';
import { idLabel, mark } from '../labels.js';
import { formatDate, formatDuration } from '../numbers.js';
import { TAG_PREFIX } from '../search.js';
import type { Store } from '../store.js';
import { distinctRoute, outcomeOf, startOf, type Test } from '../tests.js';
import { attachmentViews } from './attachments.js';
import { attemptsOf, type AttemptView } from './attempts.js';
import { tabs } from './tabs.js';
import { copyButton } from './tools.js';
import { downloadName } from './traces.js';

const MAX_ANNOTATION_CHARACTERS = 1000;

const KEYS = {
  '/': 'Search',
  '↑ ↓': 'Move through the list, or between lanes',
  '← →': 'Close or open a file, or move along a lane',
  '+ − 0': 'Zoom the timeline in, out, or to the whole run',
  Enter: 'Go to the details',
  Esc: 'Go back',
};

/** A few are among the facts. More stay an attachment. */
function isAnnotations(attachment: PageAttachment): attachment is TextAttachment {
  const { name } = attachment;
  return (
    name === 'annotations' &&
    'text' in attachment &&
    attachment.text.length <= MAX_ANNOTATION_CHARACTERS
  );
}

/** An annotation often names an issue by its address. */
function annotation(line: string): HTMLElement {
  const [text = '', href] = line.split(/(https?:\/\/\S+)$/);
  const link = href && element('a', { href, target: '_blank', rel: 'noreferrer' }, href);
  return element('div', {}, text, link);
}

function attemptDetails(test: Test, { start, attachments }: AttemptView, index: number): Child[] {
  if (attachments.length > 0) return attachmentViews(attachments, downloadName(test, index, start));
  return [element('p', { class: 'note' }, 'No output and no attachments.')];
}

function attemptTabs(test: Test, store: Store): Child[] {
  const all = attemptsOf(test).map((attempt, index) => {
    const duration = element('span', { class: 'duration' }, formatDuration(attempt.duration));
    const label = [mark(attempt.kind), `Attempt ${index + 1}`, duration];
    return { label, content: () => attemptDetails(test, attempt, index) };
  });
  if (all.length === 1) return all.flatMap(({ content }) => content());
  return tabs('Attempts', all, store.attempt ?? 0, (index) => store.readAttempt(index));
}

/** `leave` is called before anything that changes the page behind the details. */
export function testDetails(test: Test, store: Store, leave: () => void): Child[] {
  const annotations = test.attachments?.find(isAnnotations);
  const attachments = test.attachments?.filter((attachment) => attachment !== annotations);
  const tagButton = (tag: string): HTMLElement => {
    const filter = (): void => {
      leave();
      store.list({ text: TAG_PREFIX + tag, kind: undefined });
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
      Duration: formatDuration(test.totalTime),
      Started: formatDate(test.attempts?.[0]?.start ?? test.start),
      Project: test.place?.qualifiers?.join(', '),
      Route: distinctRoute(test),
      Tags: test.tags.length > 0 && element('div', { class: 'tags' }, ...test.tags.map(tagButton)),
      Annotations:
        annotations &&
        element('div', {}, ...annotations.text.trimEnd().split('\n').map(annotation)),
    }),
    ...attemptTabs({ ...test, attachments }, store),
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

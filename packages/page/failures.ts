import { lineRoles } from '../views/line-roles.js';
import { button, element, section } from './dom.js';
import { badges, idLabel, mark } from './labels.js';
import { formatCount } from './numbers.js';
import type { Store } from './store.js';
import type { Test } from './tests.js';

const MAX_SHOWN = 5;
const MAX_SCANNED_CHARACTERS = 20_000;
const MAX_MESSAGE_LENGTH = 300;

function failureText(test: Test): string {
  const texts = test.attachments?.filter((x) => 'text' in x).filter((x) => !x.attempt) ?? [];
  const text = (texts.find(({ name }) => name === 'traceback') ?? texts[0])?.text ?? '';
  return text.slice(0, MAX_SCANNED_CHARACTERS);
}

/** The expected and the received value, where the error gives each a line. */
function valuesIn(text: string): HTMLElement[] {
  const lines = text.match(/^(Expected|Received).*/gm)?.slice(0, 2) ?? [];
  return lineRoles(lines).flatMap((role, index) =>
    role ? element('span', { class: role }, lines[index]?.slice(0, MAX_MESSAGE_LENGTH)) : [],
  );
}

/** The line that says what went wrong, which Python puts after the frames. */
function messageOf(text: string): string {
  const [first = text, second = ''] = text.match(/^(?!Traceback \(most recent)\S.*/gm) ?? [];
  return (first.endsWith(':') ? `${first} ${second}` : first).slice(0, MAX_MESSAGE_LENGTH);
}

function failureItem(store: Store, test: Test): HTMLElement {
  const text = failureText(test);
  const item = button(
    { class: 'failure' },
    () => store.open(test),
    element('span', {}, mark(test.kind), idLabel(test), ...badges(test)),
    element('code', {}, messageOf(text)),
    element('code', {}, ...valuesIn(text)),
  );
  store.watch('select', () => item.setAttribute('aria-current', String(store.selected === test)));
  return item;
}

/** The first few failures. The list of tests has them all, and `showList` goes there. */
export function failuresView(store: Store, showList: () => void): HTMLElement | undefined {
  const failures = store.tests.filter(({ kind }) => kind === 'failed');
  if (failures.length === 0) return undefined;
  const listAll = (): void => {
    store.setFilter({ text: '', kind: 'failed' });
    showList();
  };
  const more =
    failures.length > MAX_SHOWN &&
    button({ class: 'tool' }, listAll, `List all ${formatCount(failures.length)}`);
  const items = failures.slice(0, MAX_SHOWN).map((test) => failureItem(store, test));
  return section('Failures', [more], ...items);
}

/** The cards that say what went wrong: one entry for each cause, however many tests it took. */
import { isLegend, lineRoles } from '../views/line-roles.js';
import { button, element, section, type Child } from './dom.js';
import { badges, idLabel, mark } from './labels.js';
import { formatCount } from './numbers.js';
import { CAUSE_PREFIX } from './search.js';
import type { Store } from './store.js';
import { lastText, type Kind, type Test } from './tests.js';

/** Tests that failed with the same error. */
type Cause = readonly [Test, ...Test[]];

const FIRST_CAUSES = 5;
const MORE_CAUSES = 50;
const NAMED_TESTS = 3;
const MAX_SCANNED_CHARACTERS = 20_000;
const MAX_LINE_LENGTH = 300;

/** The rarest come first, since those are the ones that get lost. */
export function causesOf(tests: readonly Test[], kind: Kind): Cause[] {
  const causes = new Map<number | Test, [Test, ...Test[]]>();
  for (const test of tests) {
    const key = test.cause ?? test;
    if (test.kind === kind && !causes.get(key)?.push(test)) causes.set(key, [test]);
  }
  return [...causes.values()].sort((a, b) => a.length - b.length);
}

/** The first expected and the first received line, whether they are values or part of a diff. */
function valuesIn(text: string): HTMLElement[] {
  const lines = text.slice(0, MAX_SCANNED_CHARACTERS).split('\n');
  const roles = lineRoles(lines);
  return ['expected', 'received'].flatMap((role) => {
    const line = lines.find((x, at) => roles[at] === role && !isLegend(x));
    return line ? element('span', { class: role }, line.slice(0, MAX_LINE_LENGTH).trim()) : [];
  });
}

function testButton(store: Store, test: Test, name: string, ...content: Child[]): HTMLElement {
  const title = element(
    'span',
    {},
    mark(test.kind),
    element('span', {}, idLabel(test), ...badges(test)),
  );
  const item = button({ class: name }, () => store.open(test), title, ...content);
  store.watch('select', () => item.setAttribute('aria-current', String(store.selected === test)));
  return item;
}

function causeView(store: Store, cause: Cause): HTMLElement {
  const [first, ...others] = cause;
  const reason = first.kind === 'known' && lastText(first, 'reason');
  const values = valuesIn(lastText(first, 'traceback') ?? '');
  const error = [
    element('code', {}, first.headline),
    element('code', { class: 'values' }, ...values),
    reason && element('span', { class: 'reason' }, reason.slice(0, MAX_LINE_LENGTH)),
  ];
  const item = testButton(store, first, 'failure', ...error);
  if (others.length === 0) return element('div', { class: 'cause' }, item);

  const listAll = (): void =>
    store.list({ text: `${CAUSE_PREFIX}${first.cause}`, kind: undefined });
  const count = formatCount(cause.length);
  return element(
    'div',
    { class: 'cause' },
    element('h3', { class: first.kind }, `${count} with the same error`),
    item,
    ...others.slice(0, NAMED_TESTS - 1).map((test) => testButton(store, test, 'alike')),
    cause.length > NAMED_TESTS && button({ class: 'tool' }, listAll, `List these ${count}`),
  );
}

function countIn(causes: readonly Cause[]): number {
  return causes.reduce((sum, { length }) => sum + length, 0);
}

/** The first few, and a button for more. */
function someCauses(store: Store, causes: readonly Cause[]): HTMLElement[] {
  const entries = element('div');
  const show = (count: number): HTMLElement[] => {
    const [from, to] = [entries.childElementCount, entries.childElementCount + count];
    const views = causes.slice(from, to).map((cause) => causeView(store, cause));
    entries.append(...views);
    more.textContent = `Show more (${formatCount(countIn(causes.slice(to)))} left)`;
    more.hidden = to >= causes.length;
    return views;
  };
  const showMore = (): void => show(MORE_CAUSES)[0]?.querySelector('button')?.focus();
  const more = button({ class: 'more' }, showMore);
  show(FIRST_CAUSES);
  return [entries, more];
}

export function failuresView(store: Store, kind: Kind, heading: string): Child {
  const causes = causesOf(store.tests, kind);
  const total = countIn(causes);
  if (total === 0) return undefined;
  const errors = causes.length > 1 ? `${formatCount(causes.length)} different errors` : 'One error';
  const listAll = (): void => store.list({ text: '', kind });
  const tools = [
    total > causes.length && element('span', { class: 'about' }, errors),
    total > FIRST_CAUSES && button({ class: 'tool' }, listAll, `List all ${formatCount(total)}`),
  ];
  // The error that most tests share comes last, but is never out of sight.
  const commonest = total > causes.length && causes.pop();
  return section(
    heading,
    tools,
    ...someCauses(store, causes),
    commonest && causeView(store, commonest),
  );
}

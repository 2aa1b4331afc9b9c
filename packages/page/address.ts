/** The address names the test on show by its id, so that a link holds in a later report too. */
import { element } from './dom.js';
import { wide } from './layout.js';
import type { Store } from './store.js';
import type { Test } from './tests.js';

/** Release 0.2.0 named a test by its position. */
const POSITION = /^#test-(\d+)$/;
/** The state of an entry in the history that stands for details which cover the page. */
const COVERING = 'covering';

interface Link {
  readonly test: Test | undefined;
  /** What it asks for, to follow "no test". */
  readonly wanted: string;
}

/**
 * The route code is there only where it is needed, since a browser's changes with its version.
 * `n` counts the results of a test that the input holds more than once.
 */
function addressOf(test: Test, tests: readonly Test[]): string {
  const fields = new URLSearchParams({ test: test.id });
  const namesakes = tests.filter(({ id }) => id === test.id);
  const repeats = namesakes.filter(({ route }) => route === test.route);
  if (repeats.length < namesakes.length) fields.set('route', test.route ?? '');
  if (repeats.length > 1) fields.set('n', String(repeats.indexOf(test) + 1));
  return `#${fields.toString().replaceAll('%2F', '/')}`;
}

function linkIn(address: string, tests: readonly Test[]): Link | undefined {
  const position = POSITION.exec(address)?.[1];
  if (position) return { test: tests[Number(position) - 1], wanted: `number ${position}` };
  const fields = new URLSearchParams(address.slice(1));
  const [id, route] = [fields.get('test'), fields.get('route')];
  if (id === null) return undefined;
  const named = tests.filter((x) => x.id === id && (route === null || route === (x.route ?? '')));
  return {
    test: named[Number(fields.get('n')) - 1] ?? named.find((x) => x.kind === 'failed') ?? named[0],
    wanted: `with the id “${id}”${route ? ` on ${route}` : ''}`,
  };
}

/** Details that cover the page get an entry of their own, so that Back closes them. */
function writeAddress(store: Store, sheet: HTMLDialogElement): void {
  let isKeyHeld = false;
  const write = (): void => {
    if (!store.selected || !(wide.matches || sheet.open)) return;
    const address = addressOf(store.selected, store.tests);
    if (sheet.open && history.state !== COVERING) {
      history.replaceState(null, '', location.href.replace(/#.*/, ''));
      history.pushState(COVERING, '', address);
    } else {
      history.replaceState(sheet.open ? COVERING : null, '', address);
    }
  };
  // Browsers refuse to change the address as fast as a key repeats.
  addEventListener('keydown', ({ repeat }) => (isKeyHeld = repeat), true);
  addEventListener('keyup', () => {
    if (isKeyHeld) write();
    isKeyHeld = false;
  });
  store.on('select', () => isKeyHeld || write());
  store.on('open', write);
  sheet.addEventListener('close', () => {
    if (history.state !== COVERING || sheet.open) return;
    if (wide.matches) write();
    else history.back();
  });
}

/**
 * Opens the test that the address names, or else selects `first`. Returns the notice that shows
 * when the address names a test that is not here.
 */
export function followAddress(store: Store, sheet: HTMLDialogElement, first?: Test): HTMLElement {
  const notice = element('p', { class: 'notice flaky', role: 'alert', hidden: '' });
  const openLinked = (): void => {
    const link = linkIn(location.hash, store.tests);
    if (link?.test) {
      store.open(link.test);
      return;
    }
    for (const dialog of document.querySelectorAll('dialog')) dialog.close();
    if (link) store.deselect();
    notice.textContent = link ? `This report has no test ${link.wanted}.` : '';
    notice.hidden = !link;
  };
  store.on('select', () => (notice.hidden = true));
  if (!linkIn(location.hash, store.tests)) store.select(first);
  writeAddress(store, sheet);
  history.scrollRestoration = 'manual';
  addEventListener('popstate', openLinked);
  openLinked();
  return notice;
}

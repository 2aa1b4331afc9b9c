import { element, fill, onKeys } from '../dom.js';
import { wide } from '../layout.js';
import type { Store } from '../store.js';
import { introduction, testDetails } from './content.js';
import { revealCarets } from './text.js';
import { freeObjectUrls } from './tools.js';

/** The selected test: beside the page where there is room, and otherwise over it when opened. */
export function detailsPanel(store: Store): HTMLElement[] {
  const attributes = { class: 'details card', tabindex: -1, 'aria-label': 'Details' };
  const details = element('section', attributes);
  const side = element('aside');
  const sheet = element('dialog', { class: 'sheet', 'aria-label': 'Details' });
  let opener: Element | null = null;
  let byKeyboard = false;

  const leave = (): void => {
    sheet.close();
    if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
  };
  const place = (): void => {
    sheet.close();
    side.hidden = !wide.matches;
    (wide.matches ? side : sheet).append(details);
  };
  place();
  wide.addEventListener('change', place);

  store.watch('select', () => {
    freeObjectUrls();
    fill(details, store.selected ? testDetails(store.selected, store, leave) : introduction());
    details.scrollTop = 0;
  });
  new MutationObserver(() => revealCarets(details)).observe(details, {
    childList: true,
    subtree: true,
  });
  addEventListener('keydown', () => (byKeyboard = true), true);
  addEventListener('pointerdown', () => (byKeyboard = false), true);
  store.on('open', () => {
    if (!details.contains(document.activeElement)) opener = document.activeElement;
    if (!wide.matches && !sheet.open) sheet.showModal();
    revealCarets(details);
    // After a click the focus stays where it is, so that the arrow keys go on from there.
    if (byKeyboard || sheet.open) details.focus({ preventScroll: true });
  });
  onKeys(details, { Escape: leave });
  sheet.addEventListener('click', ({ target }) => {
    if (target === sheet) leave();
  });
  return [side, sheet];
}

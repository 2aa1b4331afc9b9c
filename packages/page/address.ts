/** The address names the test that was opened last, so that a link can lead to it. */
import type { Store } from './store.js';

const ADDRESS = /^#test-(\d+)$/;
/** The state of an entry in the history that stands for details which cover the page. */
const COVERING = 'covering';

/** Details that cover the page get an entry of their own, so that Back closes them. */
export function followAddress(store: Store, sheet: HTMLDialogElement): void {
  const openNamed = (): void => {
    const test = store.tests[Number(ADDRESS.exec(location.hash)?.[1]) - 1];
    if (test) store.open(test);
    else for (const dialog of document.querySelectorAll('dialog')) dialog.close();
  };
  store.on('open', () => {
    const address = `#test-${(store.selected?.index ?? 0) + 1}`;
    if (sheet.open && history.state !== COVERING) {
      history.replaceState(null, '', location.href.replace(/#.*/, ''));
      history.pushState(COVERING, '', address);
    } else {
      history.replaceState(history.state, '', address);
    }
  });
  sheet.addEventListener('close', () => {
    if (history.state === COVERING && !sheet.open) history.back();
  });
  history.scrollRestoration = 'manual';
  addEventListener('popstate', openNamed);
  openNamed();
}

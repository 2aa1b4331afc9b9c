import { iconButton } from './dom.js';
import type { Store } from './store.js';

const STORAGE_KEY = 'testwire-theme';

function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {
    // A sandbox or a privacy setting forbids storage, so the choice lasts until a reload.
  }
}

/** A choice that agrees with the system is not kept, so the page follows the system again. */
export function themeSwitch(store: Store): HTMLElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  withStorage((storage) => (dataset.theme = storage.getItem(STORAGE_KEY) ?? ''));
  system.addEventListener('change', () => store.emit('theme'));
  return iconButton('theme', 'Switch between light and dark', () => {
    const wasDark = dataset.theme ? dataset.theme === 'dark' : system.matches;
    const theme = wasDark === system.matches ? (wasDark ? 'light' : 'dark') : '';
    dataset.theme = theme;
    withStorage((storage) => storage.setItem(STORAGE_KEY, theme));
    store.emit('theme');
  });
}

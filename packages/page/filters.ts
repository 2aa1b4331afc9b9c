import { element, onKeys } from './dom.js';
import { formatCount } from './numbers.js';
import { ORDERS, type Order } from './orders.js';
import type { Store } from './store.js';
import { countKinds, KIND_NAMES, KINDS, type Kind } from './tests.js';

function searchBox(store: Store, showList: () => void): HTMLElement {
  const input = element('input', {
    type: 'search',
    placeholder: 'Search titles, errors and tags',
    'aria-label': 'Search',
    'aria-keyshortcuts': '/',
    spellcheck: false,
  });
  input.addEventListener('input', () => store.setFilter({ text: input.value }));
  store.on('filter', () => {
    if (input.value !== store.filter.text) input.value = store.filter.text;
  });
  onKeys(input, { ArrowDown: showList, Enter: showList });
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  return input;
}

/** Without a kind, the choice of all tests. */
function kindChoice(store: Store, kind?: Kind): HTMLElement {
  const input = element('input', { type: 'radio', name: 'status' });
  const count = element('span', { class: 'count' });
  input.addEventListener('change', () => store.setFilter({ kind }));
  store.watch('filter', () => {
    input.checked = store.filter.kind === kind;
    const kinds: readonly Kind[] = kind ? [kind] : KINDS;
    count.textContent = formatCount(kinds.reduce((sum, each) => sum + store.found[each], 0));
  });
  const name = kind ? KIND_NAMES[kind] : 'All';
  return element('label', { class: `choice ${kind ?? ''}` }, input, `${name} `, count);
}

function kindFilter(store: Store): HTMLElement {
  const counts = countKinds(store.tests);
  const choices = KINDS.filter((kind) => counts[kind] > 0).map((kind) => kindChoice(store, kind));
  const attributes = { class: 'choices', role: 'radiogroup', 'aria-label': 'Status' };
  return element('div', attributes, kindChoice(store), ...choices);
}

function orderMenu(store: Store): HTMLElement {
  const orders = Object.keys(ORDERS).filter((order) => store.hasGroups || !order.includes('file'));
  const options = orders.map((order) => element('option', {}, order));
  const menu = element('select', { class: 'tool', 'aria-label': 'Order' }, ...options);
  menu.addEventListener('change', () => store.sort(menu.value as Order));
  return menu;
}

export function filterTools(store: Store, showList: () => void): HTMLElement[] {
  return [searchBox(store, showList), orderMenu(store), kindFilter(store)];
}

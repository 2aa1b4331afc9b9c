import { element, fill, onKeys } from './dom.js';
import { badges, idLabel, mark } from './labels.js';
import { clamp, formatDuration } from './numbers.js';
import type { Store } from './store.js';
import type { Test } from './tests.js';

const ROW_HEIGHT = 32;
const MIN_ROWS = 3;
/** Browsers cap an element's height. A longer list scrolls faster instead. */
const MAX_HEIGHT = 10_000_000;

/** The tests that match the filter. Only the rows in sight exist. */
export class TestList {
  readonly element: HTMLElement;
  readonly #store: Store;
  readonly #rows = element('div', { class: 'rows' });
  readonly #track = element('div', {}, this.#rows);

  constructor(store: Store) {
    this.#store = store;
    const attributes = { class: 'list', role: 'listbox', tabindex: 0, 'aria-label': 'Tests' };
    this.element = element('div', attributes, this.#track);
    // The height does not follow the filter, so that the page stays still under a search.
    const fullHeight = clamp(store.tests.length * ROW_HEIGHT, MIN_ROWS * ROW_HEIGHT, MAX_HEIGHT);
    this.element.style.height = `${fullHeight}px`;

    this.element.addEventListener('scroll', () => this.#render());
    new ResizeObserver(() => this.#render()).observe(this.element);
    store.watch('filter', () => {
      this.#track.style.height = `${this.#trackHeight}px`;
      this.element.scrollTop = 0;
      this.#render();
    });
    store.on('select', () => this.#reveal());

    const page = (): number => Math.floor(this.element.clientHeight / ROW_HEIGHT);
    onKeys(this.element, {
      ArrowDown: () => this.#move(1),
      ArrowUp: () => this.#move(-1),
      PageDown: () => this.#move(page()),
      PageUp: () => this.#move(-page()),
      End: () => this.#move(Infinity),
      Home: () => this.#move(-Infinity),
      Enter: () => {
        this.#move(0);
        if (store.shown.length > 0) store.open();
      },
    });
  }

  /** Takes the focus, with a matching test selected. */
  enter(): void {
    this.element.focus();
    this.#move(0);
  }

  get #position(): number {
    const { shown, selected } = this.#store;
    return selected ? shown.indexOf(selected) : -1;
  }

  get #trackHeight(): number {
    return Math.min(this.#store.shown.length * ROW_HEIGHT, MAX_HEIGHT);
  }

  /** How far the rows move for each pixel of scrolling. */
  get #speed(): number {
    const height = this.#store.shown.length * ROW_HEIGHT;
    const { clientHeight } = this.element;
    return height > MAX_HEIGHT ? (height - clientHeight) / (MAX_HEIGHT - clientHeight) : 1;
  }

  #move(rows: number): void {
    const { shown } = this.#store;
    this.#store.select(shown[clamp(this.#position + rows, 0, shown.length - 1)]);
    this.#reveal();
  }

  #reveal(): void {
    const top = this.#position * ROW_HEIGHT;
    if (top >= 0) {
      const { scrollTop, clientHeight } = this.element;
      const lowest = (top + ROW_HEIGHT - clientHeight) / this.#speed;
      this.element.scrollTop = clamp(scrollTop, lowest, top / this.#speed);
    }
    this.#render();
  }

  #render(): void {
    const { shown } = this.#store;
    const { scrollTop, clientHeight } = this.element;
    const offset = Math.max(0, scrollTop) * this.#speed;
    const first = Math.floor(offset / ROW_HEIGHT);
    const visible = shown.slice(first, Math.ceil((offset + clientHeight) / ROW_HEIGHT));
    const rows = visible.map((test, index) => this.#row(test, first + index));
    fill(
      this.#rows,
      shown.length > 0 ? rows : [element('p', { class: 'note' }, 'No test matches.')],
    );
    this.#rows.style.top = `${Math.max(0, scrollTop) - (offset % ROW_HEIGHT)}px`;
    const active = rows.find((row) => row.getAttribute('aria-selected') === 'true');
    this.element.setAttribute('aria-activedescendant', active?.id ?? '');
  }

  #row(test: Test, position: number): HTMLElement {
    const attributes = {
      id: `row-${test.index}`,
      class: 'row',
      role: 'option',
      title: test.id,
      'aria-selected': test === this.#store.selected,
      'aria-posinset': position + 1,
      'aria-setsize': this.#store.shown.length,
    };
    const duration = element('span', { class: 'duration' }, formatDuration(test.duration));
    const row = element(
      'div',
      attributes,
      mark(test.kind),
      idLabel(test),
      ...badges(test),
      duration,
    );
    row.style.height = `${ROW_HEIGHT}px`;
    row.addEventListener('click', () => this.#store.open(test));
    return row;
  }
}

import { element, fill, onKeys } from './dom.js';
import type { Group } from './groups.js';
import { narrow } from './layout.js';
import { clamp } from './numbers.js';
import { headingRow, linesOf, testRow, type Heading } from './rows.js';
import type { Store } from './store.js';
import type { Test } from './tests.js';

const MIN_ROWS = 3;
/** Browsers cap an element's height. A longer list scrolls faster instead. */
const MAX_HEIGHT = 10_000_000;

const rowHeight = (): number => (narrow.matches ? 44 : 32);

/** The tests that match the filter. Only the rows in sight exist. */
export class TestList {
  readonly element: HTMLElement;
  readonly #store: Store;
  readonly #rows = element('div', { class: 'rows' });
  readonly #track = element('div', {}, this.#rows);
  readonly #collapsed = new Set<Group>();
  #lines: (Test | Heading)[];

  constructor(store: Store) {
    this.#store = store;
    this.#lines = linesOf(store, this.#collapsed);
    const attributes = { class: 'list', role: 'listbox', tabindex: 0, 'aria-label': 'Tests' };
    this.element = element('div', attributes, this.#track);
    // The height does not follow the filter, so that the page stays still under a search.
    const allRows = Math.max(this.#lines.length, MIN_ROWS);
    const fit = (): void => {
      this.element.style.height = `${Math.min(allRows * rowHeight(), MAX_HEIGHT)}px`;
      this.#layOut();
    };
    fit();
    narrow.addEventListener('change', fit);

    this.element.addEventListener('scroll', () => this.#render());
    new ResizeObserver(() => this.#render()).observe(this.element);
    store.on('filter', () => {
      this.#collapsed.clear();
      this.element.scrollTop = 0;
      this.#layOut();
    });
    store.on('select', () => this.#reveal());

    const page = (): number => Math.floor(this.element.clientHeight / rowHeight());
    onKeys(this.element, {
      ArrowDown: () => this.#move(1),
      ArrowUp: () => this.#move(-1),
      PageDown: () => this.#move(page()),
      PageUp: () => this.#move(-page()),
      End: () => this.#move(Infinity),
      Home: () => this.#move(-Infinity),
      ArrowLeft: () => this.#fold(true),
      ArrowRight: () => this.#fold(false),
      Enter: () => {
        this.#move(0);
        this.#fold(false);
        if (store.shown.length > 0) store.open();
      },
    });
  }

  /** Takes the focus, with a matching test selected. */
  enter(): void {
    this.element.focus();
    this.#move(0);
  }

  /** The line of the selected test, or of its heading if that hides it. */
  get #position(): number {
    const { selected, groupOf, isShown } = this.#store;
    if (!selected || !isShown(selected)) return -1;
    const group = groupOf(selected);
    if (!group || !this.#collapsed.has(group)) return this.#lines.indexOf(selected);
    return this.#lines.findIndex((line) => 'group' in line && line.group === group);
  }

  /** How far the rows move for each pixel of scrolling. */
  get #speed(): number {
    const height = this.#lines.length * rowHeight();
    const { clientHeight } = this.element;
    return height > MAX_HEIGHT ? (height - clientHeight) / (MAX_HEIGHT - clientHeight) : 1;
  }

  /** A folded group is one stop, so that the keys can come back to unfold it. */
  #move(rows: number): void {
    const lines = this.#lines;
    const position = this.#position;
    const target = clamp(position + rows, 0, lines.length - 1);
    const isStop = (line: Test | Heading): boolean => 'id' in line || line.isFolded;
    const below = lines.slice(target).find(isStop);
    const above = lines.slice(0, target + 1).findLast(isStop);
    const stop = rows < 0 ? (above ?? below) : (below ?? above);
    if (stop && stop !== lines[position]) this.#store.select('id' in stop ? stop : stop.first);
    this.#reveal();
  }

  #fold(collapsed: boolean): void {
    const { selected, groupOf } = this.#store;
    const group = selected && groupOf(selected);
    if (group && this.#collapsed.has(group) !== collapsed) this.#toggle(group);
    this.#reveal();
  }

  #toggle(group: Group): void {
    if (!this.#collapsed.delete(group)) this.#collapsed.add(group);
    this.#layOut();
  }

  #layOut(): void {
    this.#lines = linesOf(this.#store, this.#collapsed);
    this.#track.style.height = `${Math.min(this.#lines.length * rowHeight(), MAX_HEIGHT)}px`;
    this.#render();
  }

  #reveal(): void {
    const top = this.#position * rowHeight();
    if (top >= 0) {
      const { scrollTop, clientHeight } = this.element;
      const lowest = (top + rowHeight() - clientHeight) / this.#speed;
      this.element.scrollTop = clamp(scrollTop, lowest, (top - rowHeight()) / this.#speed);
    }
    this.#render();
  }

  #render(): void {
    const lines = this.#lines;
    const { scrollTop, clientHeight } = this.element;
    const offset = Math.max(0, scrollTop) * this.#speed;
    const first = Math.floor(offset / rowHeight());
    const visible = lines.slice(first, Math.ceil((offset + clientHeight) / rowHeight()));
    const rows = this.#rowsOf(visible);
    fill(
      this.#rows,
      lines.length > 0 ? rows : [element('p', { class: 'note' }, 'No test matches.')],
    );
    this.#rows.style.top = `${Math.max(0, scrollTop) - (offset % rowHeight())}px`;
    const active = rows.find((row) => row.getAttribute('aria-selected') === 'true');
    this.element.setAttribute('aria-activedescendant', active?.id ?? '');
  }

  #rowsOf(lines: readonly (Test | Heading)[]): HTMLElement[] {
    const store = this.#store;
    let position = 0;
    return lines.map((line) => {
      const isTest = 'id' in line;
      if (isTest) position = store.shown.indexOf(line, position);
      const row = isTest ? testRow(line, position, store) : headingRow(line, store);
      row.style.height = `${rowHeight()}px`;
      row.addEventListener('click', () => (isTest ? store.open(line) : this.#toggle(line.group)));
      return row;
    });
  }
}

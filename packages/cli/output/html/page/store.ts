import { ORDERS, search, type Order } from './query.js';
import { countKinds, type Kind, type Test } from './tests.js';

export interface Filter {
  readonly text: string;
  readonly kind: Kind | undefined;
}

/** `open` asks to read the selected test's details, and `locate` to see it in the timeline. */
type Change = 'filter' | 'select' | 'open' | 'locate' | 'theme';

/** The state that the views share. They know this, and not each other. */
export class Store {
  readonly tests: readonly Test[];
  filter: Filter = { text: '', kind: undefined };
  /** How many tests of each kind match the search. */
  found = countKinds([]);
  /** The tests that match the whole filter, in the chosen order. */
  shown: readonly Test[] = [];
  isShown: (test: Test) => boolean = () => true;
  selected: Test | undefined;
  #sorted: readonly Test[] = [];
  readonly #changes = new EventTarget();

  constructor(tests: readonly Test[]) {
    this.tests = tests;
    this.sort('Failures first');
  }

  on(change: Change, listener: () => void): void {
    this.#changes.addEventListener(change, listener);
  }

  /** Like `on`, and also calls the listener now. */
  watch(change: Change, listener: () => void): void {
    this.on(change, listener);
    listener();
  }

  emit(change: Change): void {
    this.#changes.dispatchEvent(new Event(change));
  }

  sort(order: Order): void {
    this.#sorted = [...this.tests].sort(ORDERS[order]);
    this.setFilter({});
  }

  setFilter(changes: Partial<Filter>): void {
    const { text, kind } = (this.filter = { ...this.filter, ...changes });
    const found = search(this.#sorted, text);
    this.found = countKinds(found);
    this.shown = kind ? found.filter((test) => test.kind === kind) : found;
    const flags = new Uint8Array(this.tests.length);
    for (const { index } of this.shown) flags[index] = 1;
    this.isShown = ({ index }) => flags[index] === 1;
    this.emit('filter');
  }

  select(test: Test | undefined): void {
    if (!test || test === this.selected) return;
    this.selected = test;
    this.emit('select');
  }

  open(test = this.selected): void {
    if (!test) return;
    this.select(test);
    this.emit('open');
  }
}

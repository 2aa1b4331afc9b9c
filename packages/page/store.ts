import { groupTests, type Group } from './groups.js';
import { ORDERS, sorted, type Order } from './orders.js';
import { search } from './search.js';
import { countKinds, tellingAttempt, type Kind, type Test } from './tests.js';

export interface Filter {
  readonly text: string;
  readonly kind: Kind | undefined;
}

/**
 * Three ask to see something: `open` the selected test's details, `locate` its place in the
 * timeline, and `list` the tests that match the filter.
 */
type Change = 'filter' | 'select' | 'attempt' | 'theme' | 'open' | 'locate' | 'list';

/** The state that the views share. They know this, and not each other. */
export class Store {
  readonly tests: readonly Test[];
  filter: Filter = { text: '', kind: undefined };
  /** How many tests of each kind match the search. */
  found = countKinds([]);
  /** The tests that match the whole filter, in the chosen order. */
  shown: readonly Test[] = [];
  isShown: (test: Test) => boolean = () => true;
  /** Nothing if the chosen order has no groups. */
  groupOf: (test: Test) => Group | undefined = () => undefined;
  selected: Test | undefined;
  /** Which of its attempts, from 0, is being read, if it had several. */
  attempt: number | undefined;
  readonly #groups: readonly (Group | undefined)[];
  #sorted: readonly Test[] = [];
  readonly #changes = new EventTarget();

  constructor(tests: readonly Test[]) {
    this.tests = tests;
    this.#groups = groupTests(tests);
    this.sort('Failures first');
  }

  get hasGroups(): boolean {
    return this.#groups.some(Boolean);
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
    const groups = 'groups' in ORDERS[order] ? this.#groups : [];
    this.groupOf = ({ index }) => groups[index];
    this.#sorted = sorted(this.tests, ORDERS[order], this.groupOf);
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

  list(filter: Filter): void {
    this.setFilter(filter);
    this.emit('list');
  }

  select(test: Test | undefined, attempt?: number): void {
    if (!test || (test === this.selected && (attempt ?? this.attempt) === this.attempt)) return;
    this.attempt = attempt ?? tellingAttempt(test);
    this.selected = test;
    this.emit('select');
  }

  deselect(): void {
    this.selected = this.attempt = undefined;
    this.emit('select');
  }

  /** Turns to another attempt of the selected test, whose details stay as they are. */
  readAttempt(attempt: number): void {
    this.attempt = attempt;
    this.emit('attempt');
  }

  open(test = this.selected, attempt?: number): void {
    if (!test) return;
    this.select(test, attempt);
    this.emit('open');
  }
}

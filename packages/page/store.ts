import { groupTests, type Group } from './groups.js';
import { ORDERS, search, sorted, type Order } from './query.js';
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
  /** Nothing if the chosen order has no groups. */
  groupOf: (test: Test) => Group | undefined = () => undefined;
  selected: Test | undefined;
  /** Which of its attempts, from 0, if one was picked on the timeline. */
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

  select(test: Test | undefined, attempt?: number): void {
    if (!test || (test === this.selected && (attempt ?? this.attempt) === this.attempt)) return;
    this.attempt = attempt;
    this.selected = test;
    this.emit('select');
  }

  open(test = this.selected, attempt?: number): void {
    if (!test) return;
    this.select(test, attempt);
    this.emit('open');
  }
}

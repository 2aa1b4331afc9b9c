/** Gathers the failures outside tests, so that each scope gets one entry with all of its errors. */
import {
  ERROR_TOKEN,
  keyOf,
  type Place,
  type TestError,
  type TestIdentity,
} from '../model/events.js';
import type { Naming } from './ids/naming.js';

export interface ScopeEntry extends TestIdentity {
  readonly place: Place;
  readonly time: number;
  readonly errors: TestError[];
  omitted?: number;
}

/** An entry is written again with each new error, so a storm of them would take quadratic time. */
const MAX_ERRORS = 100;

function addNew(entry: ScopeEntry, errors: readonly TestError[]): void {
  for (const error of errors) {
    // Frameworks repeat themselves, and one error is one failure.
    if (entry.errors.some(({ text }) => text === error.text)) continue;
    if (entry.errors.length < MAX_ERRORS) {
      entry.errors.push(error);
      continue;
    }
    entry.omitted = (entry.omitted ?? 0) + 1;
    const text = `${entry.omitted} more errors are left out`;
    entry.errors[MAX_ERRORS] = { id: 'Error', message: text, text };
  }
}

export class ScopeFailures {
  readonly run: ScopeEntry;
  readonly #naming: Naming;
  readonly #open = new Map<string, ScopeEntry>();
  readonly #reported = new Map<string, ScopeEntry>();

  constructor(naming: Naming, runStart: number) {
    this.#naming = naming;
    this.run = { id: naming.runErrorId, place: {}, time: runStart, errors: [] };
  }

  /** Returns the entry that took the errors. Nothing follows an outcome, so it may be the run's. */
  add(errors: readonly TestError[], scope: Place, time: number): ScopeEntry {
    const identity = { id: this.#naming.errorId(scope), route: scope.route };
    const key = keyOf(identity);
    const reported = this.#reported.get(key);
    if (identity.id === this.run.id || reported) {
      const unheard = errors.filter((x) => !reported?.errors.some(({ text }) => text === x.text));
      const prefix = reported ? `In ${identity.id}:\n` : '';
      addNew(
        this.run,
        unheard.map((error) => ({ ...error, text: prefix + error.text })),
      );
      return this.run;
    }

    const place = { ...scope, titles: [...(scope.titles ?? []), ERROR_TOKEN] };
    const entry = this.#open.get(key) ?? { ...identity, place, time, errors: [] };
    this.#open.set(key, entry);
    addNew(entry, errors);
    return entry;
  }

  /** Takes the entries that are due to be reported. */
  close(isDue: (entry: ScopeEntry) => boolean): ScopeEntry[] {
    const due = this.forget(isDue);
    for (const entry of due) this.#reported.set(keyOf(entry), entry);
    return due;
  }

  closeSuite(suite: Place): ScopeEntry[] {
    if (this.#open.size === 0) return [];
    const id = this.#naming.errorId(suite);
    return this.close((entry) => entry.id === id && entry.route === suite.route);
  }

  forget(matches: (entry: ScopeEntry) => boolean): ScopeEntry[] {
    const entries = [...this.#open.values()].filter(matches);
    for (const entry of entries) this.#open.delete(keyOf(entry));
    return entries;
  }
}

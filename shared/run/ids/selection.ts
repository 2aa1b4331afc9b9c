/** Which tests a list of ids asks for. An id matches in its plain or its ASCII spelling. */
import { ERROR_TOKEN, type Place, type TestIdentity } from '../../model/events.js';
import { warn } from '../../process/files.js';
import type { Naming } from './naming.js';
import { toAscii } from '../../model/text.js';
import { Companions, type Rerun } from './rerun.js';

const SHOWN_UNKNOWN_IDS = 5;

export interface UnknownIds {
  readonly ids: readonly string[];
  /** The first failure outside a test, which may have kept them from being declared. */
  readonly failedScope?: string;
}

export function warnOfUnknownIds({ ids, failedScope }: UnknownIds): void {
  if (ids.length === 0) return;
  const shown = ids.slice(0, SHOWN_UNKNOWN_IDS).map((id) => `\n  ${id}`);
  if (ids.length > shown.length) shown.push(`\n  and ${ids.length - shown.length} more`);
  if (failedScope !== undefined)
    shown.push(`\nThe failure in "${failedScope}" may have hidden them.`);
  warn(`no test was found for ${ids.length} of the requested ids:${shown.join('')}`);
}

/** How a rerun differs from a list of ids. */
export interface Widening {
  readonly rerun: Rerun;
  readonly companions: Companions;
  /** The list that the first pass was given, which no retry leaves. */
  readonly within: Selection | undefined;
}

export class Selection {
  /** Every test is asked for, unless it is a known failure. */
  readonly isWhole: boolean;
  readonly #widening: Widening | undefined;
  readonly #without: ReadonlySet<string>;
  readonly #naming: Naming;
  readonly #ids: Set<string>;
  readonly #unseen: Set<string>;
  readonly #asksForScopes: boolean;
  readonly #asksForRun: boolean;
  /** The requested scopes that have been met, and may yet prove healthy. */
  readonly #candidates = new Map<string, TestIdentity>();
  #sorted: string[] | undefined;
  #firstFailedScope: string | undefined;

  constructor(ids: readonly string[], naming: Naming, widening?: Widening) {
    this.#naming = naming;
    this.#widening = widening;
    this.#without = new Set(widening?.rerun.without.map(toAscii));
    this.#ids = new Set(ids.map(toAscii));
    this.#unseen = new Set(this.#ids);
    this.#asksForScopes = ids.some((id) => id.endsWith(ERROR_TOKEN));
    const asked = [this.meetScope({}), this.#meetBareRun()].includes(true);
    this.#asksForRun = asked || widening?.rerun.files === 'all';
    this.isWhole = (widening ? widening.rerun.files === 'all' : asked) && !widening?.within;
  }

  get isRerun(): boolean {
    return this.#widening !== undefined;
  }

  /** A test is asked for by its own id, or by the `__error__` id of any scope around it. */
  selects(id: string, place: Place, group?: Place): boolean {
    let selected = this.#meet(id) || this.#asksForRun;
    for (const scope of this.#scopesAround(place)) selected = this.meetScope(scope) || selected;
    if (!this.#widening) return selected;
    const { companions, within } = this.#widening;
    if (this.#without.has(toAscii(id)) || within?.selects(id, place) === false) return false;
    return selected || companions.includes(id, place, group);
  }

  mayNeedFile(file: Place): boolean {
    const { rerun, within } = this.#widening ?? {};
    if (within?.mayNeedFile(file) === false) return false;
    const name = this.#naming.filePrefix(file);
    if (name === undefined || this.#asksForRun) return true;
    const prefix = toAscii(name);
    const sorted = (this.#sorted ??= [...this.#ids, ...this.#namesOf(rerun?.files)].sort());
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if ((sorted[middle] ?? '') < prefix) low = middle + 1;
      else high = middle;
    }
    return sorted[low]?.startsWith(prefix) ?? false;
  }

  /** Whether the `__error__` id of this scope, or that of the run, was asked for. */
  asksFor(scope: Place): boolean {
    const { companions, within } = this.#widening ?? {};
    if (within?.asksFor(scope) === false) return false;
    if (this.#asksForRun || (scope.file && companions?.runsWhole(scope))) return true;
    return this.#ids.has(toAscii(this.#naming.errorId(scope)));
  }

  /** Notes that a scope exists, and says whether its `__error__` id was asked for. */
  meetScope(scope: Place): boolean {
    if (!this.#asksForScopes) return false;
    const id = this.#naming.errorId(scope);
    const firstMet = this.#unseen.has(toAscii(id));
    if (firstMet) {
      const titles = [...(scope.titles ?? []), ERROR_TOKEN];
      const place = id === this.#naming.runErrorId ? {} : { ...scope, titles };
      this.#candidates.set(id, { id, route: scope.route, place });
    }
    return this.#meet(id);
  }

  scopeFailed(id: string): void {
    this.#firstFailedScope ??= id;
    this.#meet(id);
    this.#candidates.delete(id);
  }

  /** A scope with a test that was never reached has not shown that it is healthy. */
  neverReached(place: Place): void {
    for (const scope of this.#scopesAround(place)) {
      this.#candidates.delete(this.#naming.errorId(scope));
    }
  }

  /** The requested scopes that ran without failing. Each is given once. */
  takeHealthyScopes(): TestIdentity[] {
    const scopes = [...this.#candidates.values()];
    this.#candidates.clear();
    return scopes;
  }

  /** The ids that matched nothing, in ASCII. They are given once. */
  takeUnknown(): UnknownIds {
    const ids = [...this.#unseen];
    this.#unseen.clear();
    return { ids, failedScope: this.#firstFailedScope };
  }

  #namesOf(files: Rerun['files'] = []): string[] {
    return files === 'all' ? [] : files.map((file) => toAscii(this.#naming.filePrefix(file) ?? ''));
  }

  #meetBareRun(): boolean {
    const id = this.#naming.bareRunErrorId;
    if (this.#unseen.has(id)) this.#candidates.set(id, { id, place: {} });
    return this.#meet(id);
  }

  #meet(id: string): boolean {
    const ascii = toAscii(id);
    this.#unseen.delete(ascii);
    return this.#ids.has(ascii);
  }

  #scopesAround(place: Place): Place[] {
    if (!this.#asksForScopes) return [];
    const { titles = [] } = place;
    const scopes = titles.map((_, depth) => ({ ...place, titles: titles.slice(0, depth) }));
    return place.file ? scopes : scopes.slice(1);
  }
}

interface Choosing {
  readonly ids?: readonly string[];
  readonly rerun?: Rerun;
  readonly retryUnit?: 'file' | 'group';
}

/** What a run's request selects, if it is not all. */
export function selectionOf(
  { ids, rerun, retryUnit }: Choosing,
  naming: Naming,
  prefix: string,
): Selection | undefined {
  const listed = ids && new Selection(ids, naming);
  if (!rerun) return listed;
  const wholeFiles = retryUnit === 'file' || (rerun.withNeighbours && retryUnit !== 'group');
  const companions = new Companions(rerun, prefix, wholeFiles);
  return new Selection(rerun.ids, naming, { rerun, companions, within: listed });
}

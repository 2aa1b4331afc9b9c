/** Turns a Bryton document into results: a report of ours, a runner's tree, or one verdict. */
import {
  ERROR_TOKEN,
  isFailure,
  keyOf,
  tracebackOf,
  type Place,
  type RunEvent,
  type TestResult,
  type TestStart,
} from '../model/events.js';
import { escapeControls } from '../model/text.js';
import { emptyRunId } from '../model/unfinished.js';
import { UsageError } from '../model/usage-error.js';
import { withFacts } from './facts.js';
import { MAX_JSON_DEPTH } from './limits.js';
import {
  depthOf,
  isDirectory,
  isNode,
  labelOf,
  listOf,
  pathOf,
  textOf,
  type BrytonNode,
} from './node.js';
import { isLeaf, readLeaf } from './read-leaf.js';
import { describeEntries, ownErrors, settle } from './verdict.js';
import { accountsIn } from '../model/read-account.js';

/** Above any id that we write, and within what a subunit packet holds. */
const MAX_ID_LENGTH = 700_000;

function isOurReport(node: BrytonNode): boolean {
  return typeof node.job_id === 'string' && isNode(node.run_stats) && pathOf(node) === undefined;
}

/** A runner need not mark its root as a directory, but what it ran has paths. */
function holdsFiles(node: BrytonNode): boolean {
  const hasPath = (child: unknown): boolean => isNode(child) && pathOf(child) !== undefined;
  return pathOf(node) === undefined && listOf(node.nested).some(hasPath);
}

function placeWithin(group: BrytonNode, around: Place): Place {
  const [file, name] = [pathOf(group), textOf(group.name)];
  if (file !== undefined) return { ...around, file };
  if (name === undefined || group.kind === 'prefix') return around;
  if (group.kind === 'project' || group.kind === 'route') return { ...around, [group.kind]: name };
  return { ...around, titles: [...(around.titles ?? []), name] };
}

function nameOf({ project, file, titles = [] }: Place): string {
  return [project, file, ...titles].filter(Boolean).join('.');
}

function safeId(id: string): string {
  return escapeControls(id.trim()).slice(0, MAX_ID_LENGTH).toWellFormed() || 'unnamed';
}

function judged(id: string, place: Place | undefined, entries: readonly unknown[]): TestResult {
  const errors = describeEntries(entries);
  const status = errors.length > 0 ? 'fail' : 'success';
  return { id, place, status, tags: [], attachments: tracebackOf(errors), errors };
}

class Reader {
  readonly results: TestResult[] = [];
  readonly #name: string;
  /** For each id that is taken, the number of its latest repeat. */
  readonly #repeats = new Map<string, number>();
  #failures = 0;

  constructor(name: string) {
    this.#name = name;
  }

  /** `fallback` names a result that has no name of its own. */
  read(node: unknown, around: Place, fallback: string, inOurReport: boolean): void {
    if (!isNode(node)) this.#readVerdict(node, around, fallback);
    else if (inOurReport && isLeaf(node)) this.#add(readLeaf(node, around));
    else if (isOurReport(node) || (inOurReport && 'nested' in node)) {
      this.#readGroup(node, around, true);
    } else if (isDirectory(node) || holdsFiles(node)) this.#readGroup(node, around, inOurReport);
    else this.#readVerdict(node, around, fallback);
  }

  #readGroup(group: BrytonNode, around: Place, inOurReport: boolean): void {
    const place = placeWithin(group, around);
    const failuresBefore = this.#failures;
    for (const [index, child] of listOf(group.nested).entries()) {
      this.read(child, place, `#${index + 1}`, inOurReport);
    }
    const errors = ownErrors(group, this.#failures > failuresBefore);
    if (errors.length === 0) return;
    const id = `${nameOf(place) || this.#name}.${ERROR_TOKEN}`;
    const scope = { ...place, titles: [...(place.titles ?? []), ERROR_TOKEN] };
    this.#add({ ...judged(id, scope, errors), entry: nameOf(place) ? 'scope' : 'run' });
  }

  /** A script is one test, whatever is nested in its verdict. */
  #readVerdict(node: unknown, around: Place, fallback: string): void {
    const file = isNode(node) ? pathOf(node) : undefined;
    const titles = [...(around.titles ?? []), labelOf(node) || fallback];
    const place = file === undefined ? { ...around, titles } : { file };
    const verdict = settle(node);
    if (file !== undefined) delete verdict.file;
    this.#add({ ...judged(nameOf(place), place, verdict.errors ?? []), verdict });
  }

  #add(result: TestResult): void {
    const name = safeId(result.id);
    const key = (id: string): string => keyOf({ id, route: result.route });
    let id = name;
    let repeat = this.#repeats.get(key(name)) ?? 1;
    while (this.#repeats.has(key(id))) id = `${name}~${++repeat}`;
    this.#repeats.set(key(id), 1).set(key(name), repeat);

    if (isFailure(result.status)) this.#failures++;
    this.results.push({ ...result, id });
  }
}

/** `root` is parsed JSON. `name` says where it came from, and is the id of a nameless verdict. */
export function brytonResults(root: unknown, name: string): TestResult[] {
  if (depthOf(root, MAX_JSON_DEPTH) > MAX_JSON_DEPTH) {
    throw new UsageError(
      `${name} nests its JSON deeper than the limit of ${MAX_JSON_DEPTH} levels.`,
    );
  }
  const reader = new Reader(name);
  reader.read(root, {}, name, false);
  return reader.results;
}

function emptyRunsIn(root: unknown): TestStart[] {
  const runs = isNode(root) && isOurReport(root) ? listOf(root.empty_runs).filter(isNode) : [];
  return runs.map((run) => withFacts({ id: safeId(textOf(run.id) ?? ''), tags: [] }, run));
}

/** The results of a document, the runs in it that had none, and its accounts. */
export function brytonEvents(root: unknown, name: string): RunEvent[] {
  const [results, emptyRuns] = [brytonResults(root, name), emptyRunsIn(root)];
  if (results.length + emptyRuns.length === 0)
    emptyRuns.push({ id: emptyRunId('bryton'), tags: [] });
  const accounts = isNode(root) && isOurReport(root) ? accountsIn(root.accounts) : [];
  return [
    ...results.map((test) => ({ type: 'finished', test }) as const),
    ...emptyRuns.map((test) => ({ type: 'empty', test }) as const),
    ...accounts.map((account) => ({ type: 'account', account }) as const),
  ];
}

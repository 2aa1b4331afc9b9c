/** `testwire run --collect`: the results that the command wrote to files. */
import { statSync } from 'node:fs';
import path from 'node:path';
import type { RunRequest } from '../../../shared/driver/request.js';
import { keyOf, type TestResult } from '../../../shared/model/events.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { realPath } from '../../../shared/process/files.js';
import { nameOf, readFile } from '../../reports/read/files.js';
import { filesMatching } from '../../reports/read/glob.js';
import type { Collected } from '../supervise/collector.js';
import type { RunFlags } from '../supervise/request.js';
import type { LiveResults } from '../../reports/settle/live-results.js';

/** Some file systems keep times to two seconds. */
const COARSEST_TIME = 2000;
const MAX_NAMED = 10;

/** A program that only writes a file hears of no listing or selection, and would run everything. */
export function checkCollect({ collect, rerun }: RunFlags, request: RunRequest): void {
  if (!collect) return;
  if (collect.includes('')) throw new UsageError('--collect takes a pattern, such as "*.xml"');
  const { listing, ids, split } = request;
  const asked = { '--list': listing, '--load-list': ids, '--rerun': rerun, '--split': split };
  const [flag] = Object.entries(asked).find(([, value]) => value) ?? [];
  if (flag === undefined) return;
  throw new UsageError(
    `--collect cannot go with ${flag}: the tests behind those files cannot be listed or selected.`,
  );
}

/** The same for a file that was only moved. */
function versionOf(file: string): { stamp: string; written: number } | undefined {
  const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
  if (!stats) return undefined;
  return { stamp: `${stats.ino} ${stats.size} ${stats.mtimeNs}`, written: Number(stats.mtimeMs) };
}

function listOf(files: readonly string[]): string {
  const more = files.length > MAX_NAMED ? ` and ${files.length - MAX_NAMED} more` : '';
  return files.slice(0, MAX_NAMED).map(nameOf).join(', ') + more;
}

function nothingNew(pattern: string, matches: string[], older: string[]): string {
  const text = `--collect ${nameOf(pattern)} matches no file that the command wrote`;
  if (older.length > 0) return `${text}, only the older ${listOf(older)}.`;
  return matches.length > 0 ? `${text}, only testwire's own ${listOf(matches)}.` : `${text}.`;
}

async function resultsIn(file: string, began: number): Promise<TestResult[]> {
  const results: TestResult[] = [];
  let isListing = false;
  // A file may be called "-", which is not stdin here.
  for await (const events of readFile(file === '-' ? './-' : file, began)) {
    for (const { type, test } of events) {
      if (type === 'finished') results.push(test);
      isListing ||= type === 'listed';
    }
  }
  if (results.length > 0 || !isListing) return results;
  throw new UsageError(`${nameOf(file)} lists tests but has no results`);
}

/** One for all the passes of a command. */
export class ResultFiles {
  readonly #patterns: readonly string[];
  readonly #outputs: readonly string[];
  /** For each test's key, the files that have had it. Their order numbers its repeats. */
  readonly #owners = new Map<string, string[]>();
  /** For each pattern, the files that the passes so far have written. */
  readonly #collected = new Map<string, Set<string>>();
  /** Those that held only what had come live. A retry may leave their run nothing to do. */
  readonly #copies = new Set<string>();
  /** Of every pass, so that no file's test can stand in for one that failed live. */
  readonly #liveKeys = new Set<string>();
  #before = new Set<string | undefined>();
  #began = 0;

  /** `outputs` are the command's own reports, which a pattern may match too. */
  constructor(patterns: readonly string[], outputs: readonly string[]) {
    this.#patterns = patterns;
    this.#outputs = outputs;
  }

  beforePass(): void {
    this.#began = Date.now();
    const files = this.#patterns.flatMap(filesMatching);
    this.#before = new Set(files.map((file) => versionOf(file)?.stamp));
  }

  async afterPass(live: LiveResults): Promise<Collected> {
    const { fresh, older, faults } = this.#find();
    for (const key of live.keys) this.#liveKeys.add(key);
    const taken = new Set(this.#liveKeys);
    const files = [];
    for (const name of fresh) {
      try {
        const all = await resultsIn(name, this.#began);
        const results = live
          .unheardAmong(all)
          .filter(({ status }) => status !== 'skip' || !this.#copies.has(name));
        if (all.length > 0 && results.length === 0) this.#copies.add(name);
        files.push({ name, results: results.map((x) => this.#apart(x, name, fresh, taken)) });
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        faults.push(`--collect: ${error.message}`);
      }
    }
    const left = `--collect left out what the command did not write: ${listOf(older)}`;
    return { files, faults, notes: older.length > 0 ? [left] : [] };
  }

  #isNew(file: string): boolean {
    const version = versionOf(file);
    if (!version || this.#before.has(version.stamp)) return false;
    return version.written >= this.#began - COARSEST_TIME;
  }

  #find(): { fresh: string[]; older: string[]; faults: string[] } {
    const real = (file: string): string => realPath(path.resolve(file));
    const outputs = new Set(this.#outputs.map(real));
    const [fresh, older, faults] = [new Map<string, string>(), new Set<string>(), [] as string[]];
    for (const pattern of this.#patterns) {
      const matches = filesMatching(pattern);
      const others = matches.filter((file) => !outputs.has(real(file)));
      const written = new Set(others.filter((file) => this.#isNew(file)));
      for (const file of others) {
        if (written.has(file)) fresh.set(real(file), file);
        else if (!this.#collected.get(pattern)?.has(file)) older.add(file);
      }
      const earlier = this.#collected.get(pattern) ?? new Set();
      this.#collected.set(pattern, new Set([...earlier, ...written]));
      const isRedundant = earlier.size > 0 && [...earlier].every((x) => this.#copies.has(x));
      if (written.size === 0 && !isRedundant) faults.push(nothingNew(pattern, matches, others));
    }
    return { fresh: [...fresh.values()], older: [...older], faults };
  }

  /**
   * Numbers a test that several files have. It keeps its number in the next pass, where it takes the
   * place of one in a file that was not written again, since some tools name their files at random.
   */
  #apart(result: TestResult, file: string, fresh: string[], taken: Set<string>): TestResult {
    const owners = this.#owners.get(keyOf(result)) ?? [];
    this.#owners.set(keyOf(result), owners);
    const numbered = (at: number): TestResult =>
      at === 0 ? result : { ...result, id: `${result.id}~run${at + 1}` };
    const isFree = (at: number): boolean => !taken.has(keyOf(numbered(at)));

    let at = owners.findIndex((owner, index) => owner === file && isFree(index));
    if (at < 0) at = owners.findIndex((owner, index) => !fresh.includes(owner) && isFree(index));
    if (at < 0) for (at = owners.length; !isFree(at);) owners[at++] = '';
    owners[at] = file;
    taken.add(keyOf(numbered(at)));
    return numbered(at);
  }
}

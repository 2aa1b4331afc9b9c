/** Builds the nested Bryton result of a run. It keeps each test as its JSON, and no more. */
import { isFailure, type ReportedPlace, type TestResult, type TestStart } from '../model/events.js';
import { factsNode } from './facts.js';
import { depthOf, type BrytonNode } from './node.js';
import { PackedText, Packer } from './packed-text.js';
import { opening, pieces } from './serialize.js';
import { isoTime, leafNode, secondsBetween } from './write-leaf.js';
import type { Account } from '../model/account.js';

/** The fields of the root that do not follow from the results. */
export interface RunFacts {
  readonly jobId: string;
  readonly buildId: string | undefined;
  readonly machineId: string;
  readonly executionLine: string;
  /** Left out on stdout, where a runner would take it for the path of the script. */
  readonly rootFile: boolean;
}

type Kind = 'prefix' | 'project' | 'route' | 'directory' | 'file' | 'suite';
type Level = readonly [kind: Kind, name: string];

interface Group {
  success: boolean;
  groups: Map<string, Group> | undefined;
  readonly level: Level;
  /** Tests that follow each other share one text. */
  children: (Group | PackedText)[];
}

interface Stats {
  tests: number;
  passed: number;
  failed: number;
  first?: number;
  last?: number;
}

/** Ruby's JSON parser stops at 100 levels. Each group takes two, and its runner adds more. */
const MAX_GROUPS = 40;

function createGroup(level: Level): Group {
  return { success: true, groups: undefined, level, children: [] };
}

/** What lies around a result, outermost first. A test without titles is its file: a script. */
function levelsAround({ prefix, project, file, route, titles = [] }: ReportedPlace): Level[] {
  const levels: Level[] = [];
  if (project) levels.push(['project', project]);
  else if (route) levels.push(['route', route]);
  if (file !== undefined) {
    for (let at = 0; (at = file.indexOf('/', at) + 1) > 0;) {
      levels.push(['directory', file.slice(0, at - 1)]);
    }
    levels.push(['file', file]);
  }
  for (const title of titles) levels.push(['suite', title]);
  levels.pop();
  const isRunsOwn = file === undefined && titles.length === 0;
  return prefix && !isRunsOwn ? [['prefix', prefix], ...levels] : levels;
}

function fieldsOf([kind, name]: Level): BrytonNode {
  if (kind === 'directory') return { file: { path: `./${name}`, dir: true } };
  if (kind === 'file') return { file: { path: `./${name}` } };
  return kind === 'suite' ? { name } : { name, kind };
}

/** What a script nested in its verdict leaves less room around it. */
function roomAround({ verdict }: TestResult): number {
  return verdict ? MAX_GROUPS - Math.floor(depthOf(verdict, 2 * MAX_GROUPS) / 2) : MAX_GROUPS;
}

/** Most groups have one child, and `push` would make room for seventeen. */
function adopt(parent: Group, child: Group | PackedText): void {
  if (parent.children.length > 0) parent.children.push(child);
  else parent.children = [child];
}

function groupIn(parent: Group, level: Level): Group {
  const key = `${level[0]} ${level[1]}`;
  let group = parent.groups?.get(key);
  if (group) return group;
  group = createGroup(level);
  (parent.groups ??= new Map()).set(key, group);
  adopt(parent, group);
  return group;
}

function* childPieces({ children }: Group): Generator<string> {
  for (const [index, child] of children.entries()) {
    if (index > 0) yield ',';
    if (child instanceof PackedText) {
      yield* child.pieces();
    } else {
      yield opening({ success: child.success, ...fieldsOf(child.level) });
      yield* childPieces(child);
      yield ']}';
    }
  }
}

function count(stats: Stats, { status, start, stop }: TestResult): void {
  stats.tests++;
  if (status === 'success') stats.passed++;
  if (isFailure(status)) stats.failed++;
  if (start !== undefined) stats.first = Math.min(stats.first ?? start, start);
  if (stop !== undefined) stats.last = Math.max(stats.last ?? stop, stop);
}

function runStats({ tests, passed, failed, first, last }: Stats): BrytonNode {
  return {
    total_tests: tests,
    total_pass: passed,
    total_fail: failed,
    total_other: tests - passed - failed,
    start_time: isoTime(first),
    stop_time: isoTime(last),
    total_time: secondsBetween(first, last),
  };
}

export class BrytonTree {
  readonly accounts = new Map<string, Account>();
  readonly #root = createGroup(['directory', '.']);
  readonly #packer = new Packer();
  readonly #stats: Stats = { tests: 0, passed: 0, failed: 0 };
  readonly #emptyRuns: BrytonNode[] = [];

  add(result: TestResult): void {
    const [levels, room] = [levelsAround(result.place ?? {}), roomAround(result)];
    const leaf = pieces(leafNode(result, levels.length > room));
    count(this.#stats, result);
    let parent = this.#root;
    for (const level of levels.slice(0, room)) {
      parent = groupIn(parent, level);
      if (isFailure(result.status)) parent.success = false;
    }
    let text = parent.children.at(-1);
    if (text instanceof PackedText) text.append(',');
    else adopt(parent, (text = new PackedText(this.#packer)));
    for (const piece of leaf) text.append(piece);
  }

  /** A shard without tests has no leaf to say that it ran. */
  addEmptyRun(run: TestStart): void {
    if (run.shard ?? run.part) this.#emptyRuns.push({ id: run.id, testwire: factsNode(run) });
  }

  /** One line of ASCII, in pieces that part no string. `ending` is the run's own entry, for now. */
  *line(facts: RunFacts, ending?: TestResult): Generator<string> {
    const stats = { ...this.#stats };
    if (ending) count(stats, ending);
    yield opening({
      success: stats.failed === 0,
      file: facts.rootFile ? { path: '.', dir: true } : undefined,
      job_id: facts.jobId,
      build_id: facts.buildId ?? null,
      machine_id: facts.machineId,
      execution_line: facts.executionLine,
      run_stats: runStats(stats),
      empty_runs: this.#emptyRuns.length > 0 ? this.#emptyRuns : undefined,
      accounts: this.accounts.size > 0 ? [...this.accounts.values()] : undefined,
    });
    yield* childPieces(this.#root);
    if (ending) {
      if (stats.tests > 1) yield ',';
      yield* pieces(leafNode(ending, levelsAround(ending.place ?? {}).length > 0));
    }
    yield ']}\n';
  }
}

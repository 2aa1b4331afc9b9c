/** Builds the nested Bryton result of a run. */
import { isFailure, type Place, type TestResult } from '../model/events.js';
import { isoTime, leafNode, secondsBetween } from './write-leaf.js';
import { depthOf, type BrytonNode } from './node.js';

/** The fields of the root that do not follow from the results. */
export interface RunFacts {
  readonly jobId: string;
  readonly buildId: string | undefined;
  readonly machineId: string;
  readonly executionLine: string;
  /** Left out on stdout, where a runner would take it for the path of the script. */
  readonly rootFile: boolean;
}

interface Group {
  readonly fields: BrytonNode;
  readonly groups: Map<string, Group>;
  readonly children: (Group | { readonly leaf: BrytonNode })[];
}

/** Ruby's JSON parser stops at 100 levels. Each group takes two, and its runner adds more. */
const MAX_GROUPS = 40;

function createGroup(fields: BrytonNode): Group {
  return { fields, groups: new Map(), children: [] };
}

/** What lies around a result, outermost first. A test without titles is its file: a script. */
function groupsAround({ project, file, route, titles = [] }: Place): BrytonNode[] {
  const groups: BrytonNode[] = [];
  if (project) groups.push({ name: project, kind: 'project' });
  else if (route) groups.push({ name: route, kind: 'route' });
  const segments = file?.split('/') ?? [];
  for (let count = 1; count <= segments.length; count++) {
    const path = `./${segments.slice(0, count).join('/')}`;
    groups.push({ file: count < segments.length ? { path, dir: true } : { path } });
  }
  for (const name of titles) groups.push({ name });
  return groups.slice(0, -1);
}

/** What a script nested in its verdict leaves less room around it. */
function roomAround({ verdict }: TestResult): number {
  return verdict ? MAX_GROUPS - Math.floor(depthOf(verdict, 2 * MAX_GROUPS) / 2) : MAX_GROUPS;
}

function groupNode({ fields, children }: Group): BrytonNode {
  const nested = children.map((child) => ('leaf' in child ? child.leaf : groupNode(child)));
  return { success: nested.every((node) => node.success), ...fields, nested };
}

function runStats(results: readonly TestResult[]): BrytonNode {
  const passed = results.filter(({ status }) => status === 'success').length;
  const failed = results.filter(({ status }) => isFailure(status)).length;
  let first: number | undefined;
  let last: number | undefined;
  for (const { start, stop } of results) {
    if (start !== undefined) first = Math.min(first ?? start, start);
    if (stop !== undefined) last = Math.max(last ?? stop, stop);
  }
  return {
    total_tests: results.length,
    total_pass: passed,
    total_fail: failed,
    total_other: results.length - passed - failed,
    start_time: isoTime(first),
    stop_time: isoTime(last),
    total_time: secondsBetween(first, last),
  };
}

export function brytonTree(results: readonly TestResult[], facts: RunFacts): BrytonNode {
  const root = createGroup({
    file: facts.rootFile ? { path: '.', dir: true } : undefined,
    job_id: facts.jobId,
    build_id: facts.buildId ?? null,
    machine_id: facts.machineId,
    execution_line: facts.executionLine,
    run_stats: runStats(results),
  });
  for (const result of results) {
    const groups = groupsAround(result.place ?? {});
    const room = roomAround(result);
    let parent = root;
    for (const fields of groups.slice(0, room)) {
      const key = JSON.stringify(fields);
      let group = parent.groups.get(key);
      if (!group) {
        group = createGroup(fields);
        parent.groups.set(key, group);
        parent.children.push(group);
      }
      parent = group;
    }
    parent.children.push({ leaf: leafNode(result, groups.length > room) });
  }
  return groupNode(root);
}

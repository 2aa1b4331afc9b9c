/** Builds the nested Bryton result of a run. */
import { attachedText, isFailure, type Attachment, type TestResult } from '../run/events.js';

export type BrytonNode = Record<string, unknown>;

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
  readonly children: (Group | TestResult)[];
}

/** Ruby's JSON parser stops at 100 levels. Each group takes two, and its runner adds more. */
const MAX_DEPTH = 40;

function createGroup(fields: BrytonNode): Group {
  return { fields, groups: new Map(), children: [] };
}

/** What lies around a result, outermost first. A test without titles is its file: a script. */
function groupsAround({ place = {} }: TestResult): BrytonNode[] {
  const { project, file, route, titles = [] } = place;
  const groups: BrytonNode[] = project || route ? [{ name: project ?? route }] : [];
  const segments = file?.split('/') ?? [];
  for (let count = 1; count <= segments.length; count++) {
    const path = `./${segments.slice(0, count).join('/')}`;
    groups.push({ file: count < segments.length ? { path, dir: true } : { path } });
  }
  for (const name of titles) groups.push({ name });
  return groups.slice(0, -1).slice(0, MAX_DEPTH);
}

function resultName({ status, tags }: TestResult): string {
  if (status !== 'fail') return status === 'success' ? 'PASS' : status.toUpperCase();
  return tags.includes('outside-test') ? 'ERROR' : tags.includes('timeout') ? 'TIMEOUT' : 'FAIL';
}

/** The Ruby runner calls a failure without errors a success, so there is always one. */
function errorsOf(result: TestResult): BrytonNode[] {
  if (result.errors?.length) {
    return result.errors.map(({ text, ...error }) => ({ ...error, stack: text }));
  }
  const message = attachedText(result, 'traceback') || `The test ended as ${result.status}`;
  return [{ id: 'Error', message }];
}

function attachmentValue(attachment: Attachment): unknown {
  if ('text' in attachment) return attachment.text;
  const base64 = Buffer.from(attachment.bytes).toString('base64');
  return { content_type: attachment.mimeType, base64 };
}

function isoTime(time: number | undefined): string | undefined {
  return time === undefined ? undefined : new Date(time).toISOString();
}

function secondsBetween(start: number | undefined, stop: number | undefined): number | undefined {
  if (start === undefined || stop === undefined) return undefined;
  return Math.round((stop - start) * 1000) / 1e6;
}

function leafNode(result: TestResult): BrytonNode {
  const { id, route, place = {}, tags, start, stop, attachments } = result;
  const { nested, ...scriptKeys } = result.verdict ?? {};
  const failed = isFailure(result.status);
  const isScript = place.file !== undefined && !place.titles?.length;
  const node = {
    success: !failed,
    file: isScript ? { path: `./${place.file}` } : undefined,
    id,
    route,
    name: place.titles?.at(-1) ?? id,
    result: resultName(result),
    tags,
    start: isoTime(start),
    stop: isoTime(stop),
    total_time: secondsBetween(start, stop),
    errors: failed ? errorsOf(result) : undefined,
    additional: Object.fromEntries(attachments.map((item) => [item.name, attachmentValue(item)])),
  };
  // A script's own keys survive, but for those that say which test this is and how it ended.
  const { success, file, result: outcome } = node;
  return { ...node, ...scriptKeys, success, file, id, result: outcome, nested };
}

function groupNode({ fields, children }: Group): BrytonNode {
  const nested = children.map((child) => ('id' in child ? leafNode(child) : groupNode(child)));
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
    let parent = root;
    for (const fields of groupsAround(result)) {
      const key = JSON.stringify(fields);
      let group = parent.groups.get(key);
      if (!group) {
        group = createGroup(fields);
        parent.groups.set(key, group);
        parent.children.push(group);
      }
      parent = group;
    }
    parent.children.push(result);
  }
  return groupNode(root);
}

/** Reads one test of a Bryton report of ours. */
import {
  isFailure,
  tracebackOf,
  type Attachment,
  type Place,
  type Status,
  type TestError,
  type TestResult,
} from '../model/events.js';
import { escapeControls } from '../model/text.js';
import { withFacts } from './facts.js';
import { isNode, keysOf, listOf, OUR_KEY, pathOf, textOf, type BrytonNode } from './node.js';
import { describeEntries, describeEntry, passes, settle } from './verdict.js';
import { fromSpelling } from '../model/spelling.js';
import { fieldsOf } from '../model/read-facts.js';

const STATUSES = new Map<unknown, Status>([
  ['PASS', 'success'],
  ['FAIL', 'fail'],
  ['ERROR', 'fail'],
  ['TIMEOUT', 'fail'],
  ['SKIP', 'skip'],
  ['XFAIL', 'xfail'],
  ['UXSUCCESS', 'uxsuccess'],
]);

const LAST_SUBUNIT_TIME = 2 ** 32 * 1000 - 1000;

function readTime(value: unknown): number | undefined {
  const text = textOf(value) ?? '';
  const time = Date.parse(text) + Number(/\.\d{3}(\d{3})Z$/.exec(text)?.[1] ?? 0) / 1000;
  return time >= 0 && time <= LAST_SUBUNIT_TIME ? time : undefined;
}

function readError(entry: unknown): TestError {
  const error = describeEntry(entry);
  const { message, stack } = isNode(entry) ? entry : {};
  if (typeof message !== 'string') return error;
  return { ...error, message, text: textOf(stack) ?? message };
}

function readAttachment([key, value]: [string, unknown]): Attachment {
  const name = escapeControls(key);
  const { content_type: type, base64 } = isNode(value) ? value : {};
  return typeof type === 'string' && typeof base64 === 'string'
    ? { name, bytes: Buffer.from(base64, 'base64'), mimeType: escapeControls(type) }
    : { name, text: textOf(value) ?? JSON.stringify(value) };
}

export function isLeaf(node: BrytonNode): boolean {
  return typeof node.id === 'string' && 'result' in node;
}

function stringsOf(value: unknown): string[] {
  return listOf(value).filter((item) => typeof item === 'string');
}

function readPlace(node: BrytonNode, around: Place, route: string | undefined): Place | undefined {
  if (isNode(node.place)) {
    const { project, file, titles } = node.place;
    return { project: textOf(project), file: textOf(file), titles: stringsOf(titles), route };
  }
  const file = pathOf(node);
  if (file !== undefined) return { project: around.project, file, route };
  // A test that came from a subunit stream has no place, and is named by its id.
  if (node.name === node.id && Object.keys(around).length === 0) return undefined;
  const name = textOf(node.name) ?? String(node.id);
  return { ...around, titles: [...(around.titles ?? []), name], route };
}

function readVerdict(node: BrytonNode): BrytonNode {
  const isOurs = (key: string): boolean =>
    OUR_KEY.test(key) || (key === 'name' && node.name === node.id);
  return {
    ...keysOf(node, (key) => !isOurs(key)),
    ...(isNode(node.script_keys) && node.script_keys),
  };
}

/** `around` is the place that the groups around the test make up. */
export function readLeaf(node: BrytonNode, around: Place): TestResult {
  const route = typeof node.route === 'string' ? escapeControls(node.route) : undefined;
  const verdict = pathOf(node) === undefined ? undefined : readVerdict(node);
  // A word that is not ours says nothing, which leaves the verdict to `success`.
  const stated = STATUSES.get(node.result) ?? 'success';
  const status = isFailure(stated) || passes(node) ? stated : 'fail';

  const entries = isFailure(status) ? (settle({ ...node, success: false }).errors ?? []) : [];
  const errors = verdict ? describeEntries(entries) : entries.map(readError);
  const attachments = Object.entries(isNode(node.additional) ? node.additional : {}).map(
    readAttachment,
  );
  if (status === 'fail' && !attachments.some(({ name }) => name === 'traceback')) {
    attachments.push(...tracebackOf(errors));
  }
  const result = {
    id: String(node.id),
    route,
    place: readPlace(node, around, route),
    status,
    tags: stringsOf(node.tags).map(escapeControls),
    start: readTime(node.start),
    stop: readTime(node.stop),
    attachments,
    errors,
    verdict,
  };
  return fromSpelling(withFacts<TestResult>(result, node), fieldsOf(node.testwire));
}

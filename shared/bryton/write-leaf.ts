/** One test in a Bryton report of ours: how it is written, and how it is read back. */
import {
  attachedText,
  isFailure,
  type Attachment,
  type Place,
  type Status,
  type TestError,
  type TestResult,
} from '../model/events.js';
import { escapeControls } from '../model/text.js';
import { isNode, listOf, pathOf, textOf, type BrytonNode } from './node.js';
import { describeEntries, describeEntry, passes, settle } from './verdict.js';

const STATUSES = new Map<unknown, Status>([
  ['PASS', 'success'],
  ['FAIL', 'fail'],
  ['ERROR', 'fail'],
  ['TIMEOUT', 'fail'],
  ['SKIP', 'skip'],
  ['XFAIL', 'xfail'],
  ['UXSUCCESS', 'uxsuccess'],
]);

/** The keys that say which test this is and how it ran. A script's own move to `script_keys`. */
const OUR_KEY = /^(file|id|route|place|result|tags|start|stop|total_time|additional|script_keys)$/;
const LAST_SUBUNIT_TIME = 2 ** 32 * 1000 - 1000;

function keysOf(node: BrytonNode, wanted: (key: string) => boolean): BrytonNode {
  return Object.fromEntries(Object.entries(node).filter(([key]) => wanted(key)));
}

/** To the microsecond, as subunit's readers have it. */
export function isoTime(time: number | undefined): string | undefined {
  if (time === undefined) return undefined;
  const micros = Math.round(time * 1000);
  const fraction = String(micros % 1000).padStart(3, '0');
  return new Date(Math.floor(micros / 1000)).toISOString().replace('Z', `${fraction}Z`);
}

function readTime(value: unknown): number | undefined {
  const text = textOf(value) ?? '';
  const time = Date.parse(text) + Number(/\.\d{3}(\d{3})Z$/.exec(text)?.[1] ?? 0) / 1000;
  return time >= 0 && time <= LAST_SUBUNIT_TIME ? time : undefined;
}

export function secondsBetween(start?: number, stop?: number): number | undefined {
  if (start === undefined || stop === undefined) return undefined;
  return (Math.round(stop * 1000) - Math.round(start * 1000)) / 1e6;
}

function resultName({ status, tags }: TestResult): string {
  if (status !== 'fail') return status === 'success' ? 'PASS' : status.toUpperCase();
  return tags.includes('outside-test') ? 'ERROR' : tags.includes('timeout') ? 'TIMEOUT' : 'FAIL';
}

/** The Ruby runner calls a failure without errors a success, so there is always one. */
function errorsOf(result: TestResult): readonly unknown[] {
  const printed = listOf(result.verdict?.errors);
  if (printed.length > 0) return printed;
  if (result.errors?.length) {
    return result.errors.map(({ text, ...error }) => ({ ...error, stack: text }));
  }
  const message = attachedText(result, 'traceback') || `The test ended as ${result.status}`;
  return [{ id: 'Error', message }];
}

function readError(entry: unknown): TestError {
  const error = describeEntry(entry);
  const { message, stack } = isNode(entry) ? entry : {};
  if (typeof message !== 'string') return error;
  return { ...error, message, text: textOf(stack) ?? message };
}

function attachmentValue(attachment: Attachment): unknown {
  if ('text' in attachment) return attachment.text;
  const base64 = Buffer.from(attachment.bytes).toString('base64');
  return { content_type: attachment.mimeType, base64 };
}

function readAttachment([key, value]: [string, unknown]): Attachment {
  const name = escapeControls(key);
  const { content_type: type, base64 } = isNode(value) ? value : {};
  return typeof type === 'string' && typeof base64 === 'string'
    ? { name, bytes: Buffer.from(base64, 'base64'), mimeType: escapeControls(type) }
    : { name, text: textOf(value) ?? JSON.stringify(value) };
}

export function tracebackOf(errors: readonly TestError[]): Attachment[] {
  const text = `${errors.map((error) => error.text).join('\n\n')}\n`;
  return errors.length > 0 ? [{ name: 'traceback', text }] : [];
}

/** With `flattened`, the groups around the test do not give its whole place, so it does. */
export function leafNode(result: TestResult, flattened: boolean): BrytonNode {
  const { id, route, place = {}, tags, start, stop, attachments, verdict = {} } = result;
  const failed = isFailure(result.status);
  const isScript = place.file !== undefined && !place.titles?.length;
  const displaced = keysOf(verdict, (key) => OUR_KEY.test(key));
  return {
    success: !failed,
    file: isScript ? { path: `./${place.file}` } : undefined,
    id,
    route,
    name: place.titles?.at(-1) ?? id,
    place: flattened ? place : undefined,
    result: resultName(result),
    tags,
    start: isoTime(start),
    stop: isoTime(stop),
    total_time: secondsBetween(start, stop),
    errors: failed ? errorsOf(result) : undefined,
    additional: Object.fromEntries(attachments.map((item) => [item.name, attachmentValue(item)])),
    ...keysOf(verdict, (key) => !OUR_KEY.test(key) && !/^(success|errors|nested)$/.test(key)),
    script_keys: Object.keys(displaced).length > 0 ? displaced : undefined,
    nested: verdict.nested,
  };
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
  return {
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
}

/** Writes one test of a Bryton report of ours. */
import { attachedText, isFailure, type Attachment, type TestResult } from '../model/events.js';
import { factsNode } from './facts.js';
import { keysOf, listOf, OUR_KEY, type BrytonNode } from './node.js';
import { spelledName, spelledTags } from '../model/spelling.js';

// Taken at load, before a test can replace them.
const RealDate = Date;
// eslint-disable-next-line @typescript-eslint/unbound-method
const isoString = Function.call.bind(Date.prototype.toISOString) as (date: Date) => string;

let recent = { second: NaN, text: '' };

/** To the microsecond, as subunit's readers have it. */
export function isoTime(time: number | undefined): string | undefined {
  if (time === undefined) return undefined;
  const micros = Math.round(time * 1000);
  const second = Math.floor(micros / 1e6);
  if (second !== recent.second) {
    recent = { second, text: isoString(new RealDate(second * 1000)).slice(0, -'000Z'.length) };
  }
  return `${recent.text}${String(micros - second * 1e6).padStart(6, '0')}Z`;
}

export function secondsBetween(start?: number, stop?: number): number | undefined {
  if (start === undefined || stop === undefined) return undefined;
  return (Math.round(stop * 1000) - Math.round(start * 1000)) / 1e6;
}

function resultName({ status, detail, entry }: TestResult): string {
  if (status !== 'fail') return status === 'success' ? 'PASS' : status.toUpperCase();
  return entry ? 'ERROR' : detail === 'timeout' ? 'TIMEOUT' : 'FAIL';
}

/** The Ruby runner calls a failure without errors a success, so there is always one. */
function errorsOf(result: TestResult): readonly unknown[] {
  const printed = listOf(result.verdict?.errors);
  if (printed.length > 0) return printed;
  if (result.errors?.length) {
    return result.errors.map(({ id, message, file, line, text }) => ({
      id,
      message,
      file,
      line,
      stack: text,
    }));
  }
  const message = attachedText(result, 'traceback') || `The test ended as ${result.status}`;
  return [{ id: 'Error', message }];
}

function attachmentValue(attachment: Attachment): unknown {
  if ('text' in attachment) return attachment.text;
  const base64 = Buffer.from(attachment.bytes).toString('base64');
  return { content_type: attachment.mimeType, base64 };
}

/** With `flattened`, the groups around the test do not give its whole place, so it does. */
export function leafNode(result: TestResult, flattened: boolean): BrytonNode {
  const { id, route, place = {}, start, stop, attachments, verdict } = result;
  const failed = isFailure(result.status);
  const isScript = place.file !== undefined && !place.titles?.length;
  const node = {
    success: !failed,
    file: isScript ? { path: `./${place.file}` } : undefined,
    id,
    route,
    name: place.titles?.at(-1) ?? id,
    place: flattened
      ? { project: place.project, file: place.file, titles: place.titles }
      : undefined,
    result: resultName(result),
    tags: spelledTags(result),
    start: isoTime(start),
    stop: isoTime(stop),
    total_time: secondsBetween(start, stop),
    errors: failed ? errorsOf(result) : undefined,
    additional: Object.fromEntries(
      attachments.map((item) => [spelledName(item, attachments), attachmentValue(item)]),
    ),
    testwire: factsNode(result),
  };
  if (!verdict) return node;
  const displaced = keysOf(verdict, (key) => OUR_KEY.test(key));
  return {
    ...node,
    ...keysOf(verdict, (key) => !OUR_KEY.test(key) && !/^(success|errors|nested)$/.test(key)),
    script_keys: Object.keys(displaced).length > 0 ? displaced : undefined,
    nested: verdict.nested,
  };
}

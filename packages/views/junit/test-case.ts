/** The `<testcase>` of one result. */
import path from 'node:path';
import {
  attachedText,
  isFailure,
  type Attachment,
  type TestResult,
} from '../../../shared/model/events.js';
import { isWorkerTag } from '../../../shared/model/tags.js';
import {
  durationOf,
  earlierAttempts,
  failureAttachments,
  failureText,
  headline,
  textAttachments,
} from '../../reports/describe.js';
import { pathFrom } from '../names.js';
import type { PrintedText } from './printed.js';
import { seconds, xmlAttribute, xmlText } from './xml.js';
import { spelledName, spelledTags } from '../../../shared/model/spelling.js';

const IMAGE_PATH = /^[^\n\]]+\.(png|jpe?g|gif|webp)$/i;

export function problemOf({
  status,
  entry,
}: TestResult): 'failures' | 'errors' | 'skipped' | undefined {
  if (isFailure(status)) return entry ? 'errors' : 'failures';
  return status === 'skip' ? 'skipped' : undefined;
}

function element(name: string, attributes: string, content: string): string {
  return `      <${name}${attributes}>${content}</${name}>\n`;
}

function describeError(text: string): string {
  const message = headline(text);
  const type = /^([\w.]*(Error|Exception))\b/.exec(message)?.[1] ?? 'Error';
  return ` message="${xmlAttribute(message)}" type="${type}"`;
}

/** GitLab shows a linked screenshot beside the failure, if it lies within the project. */
export function imageMarker(text: string, paths = path): string | undefined {
  if (!paths.isAbsolute(text) || !IMAGE_PATH.test(text)) return undefined;
  const file = paths.relative('.', text);
  if (file.startsWith('..') || paths.isAbsolute(file)) return undefined;
  return `[[ATTACHMENT|${file.replaceAll(paths.sep, '/')}]]`;
}

/** A lane is no tag of the user's, and every test has one. */
function properties(result: TestResult): string {
  const own = spelledTags(result).filter((tag) => !isWorkerTag(tag));
  const xml = own.map((tag) => `<property name="tag" value="${xmlAttribute(tag)}"/>`).join('');
  return xml && element('properties', '', xml);
}

function outcomeElements(result: TestResult): string {
  const problem = problemOf(result);
  let xml = '';
  if (problem === 'skipped') {
    const reason = attachedText(result, 'reason')?.trim();
    xml += `      <skipped${reason ? ` message="${xmlAttribute(reason)}"` : ''}/>\n`;
  } else if (problem) {
    const text = failureText(result);
    xml += element(problem === 'errors' ? 'error' : 'failure', describeError(text), xmlText(text));
  }
  for (const { text } of earlierAttempts(result)) {
    const name = isFailure(result.status) ? 'rerunFailure' : 'flakyFailure';
    xml += element(name, describeError(text), `<stackTrace>${xmlText(text)}</stackTrace>`);
  }
  return xml;
}

function outputElements(result: TestResult, printed: PrintedText): string {
  if (result.attachments.length === 0) return '';
  const failed = isFailure(result.status);
  const used = new Set<Attachment>(earlierAttempts(result));
  if (failed) for (const attachment of failureAttachments(result)) used.add(attachment);

  const [texts, markers] = [[] as string[], [] as string[]];
  // GitLab shows the first image that is marked, which should be one of the last attempt.
  const age = ({ attempt }: Attachment): number => (attempt ? 1 : 0);
  for (const attachment of textAttachments(result).sort((a, b) => age(a) - age(b))) {
    const [name, text] = [spelledName(attachment, result.attachments), attachment.text];
    if (used.has(attachment) || name === 'stderr') continue;
    if (name === 'reason' && result.status === 'skip') continue;
    const marker = imageMarker(text);
    if (marker) markers.push(`--- ${name} ---\n${marker}`);
    else texts.push(name === 'stdout' ? text : `--- ${name} ---\n${text}`);
  }
  const stdout = texts.length > 0 ? [printed.placeholder(texts.join('\n'), failed)] : [];
  const out = [...stdout, ...markers.map(xmlText)].join('\n');
  const stderr = attachedText(result, 'stderr');
  return (
    (out && element('system-out', '', out)) +
    (stderr ? element('system-err', '', printed.placeholder(stderr, failed)) : '')
  );
}

/** Some frameworks do not know a test's line, and then that of its failure is the next best. */
function location({ place, errors }: TestResult): string {
  if (!place?.file) return '';
  const line = place.line ?? errors?.find(({ file }) => file === place.file)?.line;
  return ` file="${xmlAttribute(pathFrom(place, place.file))}"${line ? ` line="${line}"` : ''}`;
}

export function testCase(
  result: TestResult,
  { className, name }: { className: string; name: string },
  printed: PrintedText,
): string {
  const children = properties(result) + outcomeElements(result) + outputElements(result, printed);
  return (
    `    <testcase classname="${xmlAttribute(className)}" name="${xmlAttribute(name)}"` +
    `${location(result)} time="${seconds(durationOf(result) ?? 0)}"` +
    (children ? `>\n${children}    </testcase>\n` : '/>\n')
  );
}

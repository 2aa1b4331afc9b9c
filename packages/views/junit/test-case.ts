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
import type { RepositoryPaths } from '../repository-paths.js';
import { positionIn } from '../../../shared/model/errors/frames.js';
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
export function imageMarker(text: string, root: string, paths = path): string | undefined {
  if (!paths.isAbsolute(text) || !IMAGE_PATH.test(text)) return undefined;
  const file = paths.relative(root, text);
  if (file.startsWith('..') || paths.isAbsolute(file)) return undefined;
  return `[[ATTACHMENT|${file.replaceAll(paths.sep, '/')}]]`;
}

function property(name: string, value: string | false | undefined): string {
  return value ? `<property name="${name}" value="${xmlAttribute(value)}"/>` : '';
}

/** A lane is no tag of the user's. The others say what JUnit has no element for. */
function properties(result: TestResult): string {
  const { status, detail, entry } = result;
  const tags = spelledTags(result).filter((tag) => !isWorkerTag(tag));
  const xml =
    tags.map((tag) => property('tag', tag)).join('') +
    property('testwire.status', (status === 'xfail' || status === 'uxsuccess') && status) +
    property('testwire.detail', detail) +
    property('testwire.entry', entry);
  return xml && element('properties', '', xml);
}

/** dorny/test-reporter finds an error only in a frame with a name, and a path from the root. */
function withFindableFrames(
  text: string,
  { place, errors }: TestResult,
  paths: RepositoryPaths,
): string {
  return text.replace(/^ +at .*/gm, (frame) => {
    const at = positionIn(frame);
    const isOrigin = at && errors?.some(({ file, line }) => file === at.file && line === at.line);
    const file = isOrigin && paths.of(place, at.file);
    if (!file) return frame;
    const opening = frame.slice(0, frame.lastIndexOf(`${at.file}:`));
    const named = frame.endsWith(')') ? opening : `${opening}<anonymous> (`;
    return `${named}${file}:${at.line}:${at.column})`;
  });
}

function outcomeElements(result: TestResult, paths: RepositoryPaths): string {
  const problem = problemOf(result);
  let xml = '';
  if (problem === 'skipped') {
    const reason = attachedText(result, 'reason')?.trim();
    // Jenkins reads the attribute, and GitLab the text.
    if (reason) xml += element('skipped', ` message="${xmlAttribute(reason)}"`, xmlText(reason));
    else xml += '      <skipped/>\n';
  } else if (problem) {
    const text = withFindableFrames(failureText(result), result, paths);
    xml += element(problem === 'errors' ? 'error' : 'failure', describeError(text), xmlText(text));
  }
  for (const { text } of earlierAttempts(result)) {
    const name = isFailure(result.status) ? 'rerunFailure' : 'flakyFailure';
    xml += element(name, describeError(text), `<stackTrace>${xmlText(text)}</stackTrace>`);
  }
  return xml;
}

function outputElements(result: TestResult, printed: PrintedText, root: string): string {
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
    const marker = imageMarker(text, root);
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

/** Some frameworks do not know a test's file or line, and then that of its failure is next best. */
function location({ place, errors }: TestResult, paths: RepositoryPaths): string {
  const file =
    place?.file ?? errors?.find((error) => error.file && paths.of(place, error.file))?.file;
  if (!file) return '';
  const line = (place?.file && place.line) ?? errors?.find((error) => error.file === file)?.line;
  const whole = paths.of(place, file) ?? pathFrom(place, file);
  return ` file="${xmlAttribute(whole)}"${line ? ` line="${line}"` : ''}`;
}

export function testCase(
  result: TestResult,
  { className, name }: { className: string; name: string },
  printed: PrintedText,
  paths: RepositoryPaths,
): string {
  const children =
    properties(result) +
    outcomeElements(result, paths) +
    outputElements(result, printed, paths.root);
  return (
    `    <testcase classname="${xmlAttribute(className)}" name="${xmlAttribute(name)}"` +
    `${location(result, paths)} time="${seconds(durationOf(result) ?? 0)}"` +
    (children ? `>\n${children}    </testcase>\n` : '/>\n')
  );
}

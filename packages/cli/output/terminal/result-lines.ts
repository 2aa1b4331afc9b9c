/** How one result looks on a terminal. All of a stream's text is made harmless here. */
import {
  attachedText,
  type Attachment,
  type Status,
  type TestIdentity,
  type TestResult,
} from '../../../../shared/model/events.js';
import { escapeControls, terminalText } from '../../../../shared/model/text.js';
import {
  count,
  durationOf,
  earlierAttempts,
  failureAttachments,
  failureText,
  formatDuration,
  headline,
} from '../describe.js';
import type { Paint, Style } from './screen.js';

const MARKS: Readonly<Record<Status, readonly [string, Style]>> = {
  success: ['✓', 'green'],
  fail: ['✗', 'red'],
  skip: ['↓', 'yellow'],
  xfail: ['✓', 'cyan'],
  uxsuccess: ['✗', 'red'],
};
const NOTABLE_TAGS = ['timeout', 'interrupted', 'todo', 'not-run'];
/** Of output and other attachments. The failure's own text is always whole. */
const MAX_LINES = 50;

export function styleOf(status: Status): Style {
  return MARKS[status][1];
}

export function label({ id, route }: TestIdentity, paint: Paint): string {
  const name = escapeControls(id);
  return route === undefined ? name : `${name} ${paint(`(${escapeControls(route)})`, 'dim')}`;
}

export function oneLine(text: string): string {
  return terminalText(headline(text));
}

export function resultLine(result: TestResult, paint: Paint): string {
  const [mark, style] = MARKS[result.status];
  const duration = durationOf(result);
  const attempts = earlierAttempts(result).length;
  const notes = [
    ...NOTABLE_TAGS.filter((tag) => result.tags.includes(tag)),
    style !== 'red' && oneLine(attachedText(result, 'reason') ?? ''),
    attempts > 0 && count(attempts + 1, 'attempt'),
    result.status !== 'skip' && duration && formatDuration(duration),
  ].filter(Boolean);
  const name = style === 'red' ? paint(label(result, paint), 'bold') : label(result, paint);
  const suffix = notes.length > 0 ? `  ${paint(notes.join(', '), 'dim')}` : '';
  return `${paint(mark, style)} ${name}${suffix}`;
}

function linesOf(text: string): string[] {
  return terminalText(text).trimEnd().split('\n');
}

function errorLines(text: string, paint: Paint): string[] {
  // Frameworks disagree on whether the expected value is the plus or the minus.
  const expectedSign = /^ *(?:[-+] \w+ )?([-+]) expected\b/im.exec(text)?.[1];
  return linesOf(text).map((line, index) => {
    if (line === '') return line;
    const sign = expectedSign && /^ *([-+])/.exec(line)?.[1];
    if (sign) return `    ${paint(line, sign === expectedSign ? 'green' : 'red')}`;
    if (/^\s+at /.test(line)) return `    ${paint(line, 'dim')}`;
    return `    ${index === 0 ? paint(line, 'red') : line}`;
  });
}

function attachmentLines(attachment: Attachment, paint: Paint): string[] {
  const heading = `    ${paint(`${escapeControls(attachment.name)}:`, 'cyan')}`;
  if (!('text' in attachment)) {
    const size = count(attachment.bytes.length, 'byte');
    return [`${heading} ${escapeControls(attachment.mimeType)}, ${size}`];
  }
  const lines = linesOf(attachment.text);
  if (lines.length === 1) return [`${heading} ${lines.join('')}`];
  const omitted = lines.length - MAX_LINES;
  const note = omitted > 0 ? paint(` (the last ${MAX_LINES} of ${lines.length} lines)`, 'dim') : '';
  return [heading + note, ...lines.slice(-MAX_LINES).map((line) => line && `      ${line}`)];
}

export function failureLines(result: TestResult, paint: Paint): string[] {
  const failure = failureText(result);
  const shown = new Set<Attachment>([...failureAttachments(result), ...earlierAttempts(result)]);
  const quoted = result.errors?.map(({ quotes }) => quotes) ?? [];
  const others = result.attachments.filter((x) => !shown.has(x) && !quoted.includes(x.name));
  return [
    resultLine(result, paint),
    ...errorLines(failure, paint),
    ...others.flatMap((attachment) => attachmentLines(attachment, paint)),
  ];
}

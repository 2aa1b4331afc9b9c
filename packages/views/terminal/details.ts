/** What is printed below a test's line: its id, its errors and its attachments. */
import { isFailure, type Attachment, type TestResult } from '../../../shared/model/events.js';
import { escapeControls, terminalText } from '../../../shared/model/text.js';
import { count, earlierAttempts, failureAttachments, failureText } from '../../reports/describe.js';
import { legendHalves, lineRoles, type LineRole } from '../line-roles.js';
import { idLines, oneLine } from './result-lines.js';
import type { Paint, Style } from './screen.js';
import { spelledName } from '../../../shared/model/spelling.js';

/** Of what a test printed. A failure's own text is always whole. */
const MAX_OUTPUT_LINES = 50;
/** A longer attachment is only named. */
const MAX_LINES = 12;
const MAX_LENGTH = 2000;
/** Playwright's account of a failure for a language model, which repeats the error. */
const REPEATS_ERROR = /^error-context/;

const ROLE_STYLES: Readonly<Record<NonNullable<LineRole>, Style[]>> = {
  expected: ['green'],
  received: ['red'],
  frame: ['dim'],
  source: [],
  culprit: ['bold'],
};

function linesOf(text: string): string[] {
  return terminalText(text).trimEnd().split('\n');
}

function errorLines(text: string, paint: Paint): string[] {
  const lines = linesOf(text);
  const roles = lineRoles(lines);
  return lines.map((line, index) => {
    const parts = (legendHalves(line) ?? [[line, roles[index]]]).map(([part, role]) => {
      const styles: Style[] = role ? ROLE_STYLES[role] : index === 0 ? ['red'] : [];
      return paint(part, ...styles);
    });
    return line && `    ${parts.join('')}`;
  });
}

function heading(name: string, paint: Paint): string {
  return `    ${paint(`${escapeControls(name)}:`, 'cyan')}`;
}

function attachmentLines(
  attachment: Attachment,
  name: string,
  limit: number,
  paint: Paint,
): string[] {
  const head = heading(name, paint);
  if (!('text' in attachment)) {
    const size = count(attachment.bytes.length, 'byte');
    return [`${head} ${escapeControls(attachment.mimeType)}, ${size}`];
  }
  const lines = linesOf(attachment.text);
  if (lines.length === 1) return [`${head} ${lines.join('')}`];
  const note =
    lines.length > limit ? paint(` (the last ${limit} of ${lines.length} lines)`, 'dim') : '';
  return [head + note, ...lines.slice(-limit).map((line) => line && `      ${line}`)];
}

function isLong(attachment: Attachment): boolean {
  if (attachment.attempt || REPEATS_ERROR.test(attachment.name)) return true;
  if (!('text' in attachment) || /^std(out|err)$/.test(attachment.name)) return false;
  const { text } = attachment;
  return text.length > MAX_LENGTH || text.trimEnd().split('\n').length > MAX_LINES;
}

/** An error that is printed already is not printed again. */
function attemptLines(result: TestResult, whole: boolean, paint: Paint): string[] {
  const failed = isFailure(result.status);
  const brief = failed && !whole;
  const gist = (text: string): string => (brief ? oneLine(text) : text.trimEnd());
  const seen = new Set(failed ? [gist(failureText(result))] : []);
  return earlierAttempts(result).flatMap(({ attempt, text }) => {
    if (seen.has(gist(text))) return [];
    seen.add(gist(text));
    const head = heading(`attempt ${String(attempt)}`, paint);
    if (brief) return `${head} ${oneLine(text)}`;
    return [head, ...errorLines(text, paint).map((line) => line && `  ${line}`)];
  });
}

/** With `whole`, nothing is cut or merely named. */
export function detailLines(result: TestResult, whole: boolean, paint: Paint): string[] {
  const failed = isFailure(result.status) || result.detail === 'known';
  const errors: Attachment[] = [
    ...(failed ? failureAttachments(result) : []),
    ...earlierAttempts(result),
  ];
  const quoted = result.errors?.map(({ quotes }) => quotes) ?? [];
  const others = result.attachments.filter((x) => !errors.includes(x) && !quoted.includes(x.name));
  // Other writers keep their logs under any name, so only in our streams is length a reason.
  const named = whole || !result.place ? [] : others.filter(isLong);
  const nameOf = (attachment: Attachment): string => spelledName(attachment, result.attachments);
  const names = named.map((x) => escapeControls(nameOf(x))).join(', ');
  return [
    ...idLines(result, '    ', paint),
    ...(failed ? errorLines(failureText(result), paint) : []),
    ...attemptLines(result, whole, paint),
    ...others.flatMap((x) =>
      named.includes(x)
        ? []
        : attachmentLines(x, nameOf(x), whole ? Infinity : MAX_OUTPUT_LINES, paint),
    ),
    ...(names
      ? [paint(`    also attached, for "testwire show --attachments": ${names}`, 'dim')]
      : []),
  ];
}

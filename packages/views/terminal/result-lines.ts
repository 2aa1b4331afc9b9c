/** How one result looks on a terminal. All of a stream's text is made harmless here. */
import {
  attachedText,
  type Status,
  type TestIdentity,
  type TestResult,
} from '../../../shared/model/events.js';
import { escapeControls, terminalText } from '../../../shared/model/text.js';
import { count, durationOf, formatDuration, headline } from '../../reports/describe.js';
import { routeOf, titleOf } from '../names.js';
import type { Paint, Style } from './screen.js';

const MARKS: Readonly<Record<Status, readonly [string, Style]>> = {
  success: ['✓', 'green'],
  fail: ['✗', 'red'],
  skip: ['↓', 'yellow'],
  xfail: ['✓', 'cyan'],
  uxsuccess: ['✗', 'red'],
};

export function styleOf(status: Status): Style {
  return MARKS[status][1];
}

export function label(test: TestIdentity, paint: Paint, title = titleOf(test)): string {
  const [name, route] = [escapeControls(title), routeOf(test)];
  return route === undefined ? name : `${name} ${paint(`(${escapeControls(route)})`, 'dim')}`;
}

export function oneLine(text: string): string {
  return terminalText(headline(text));
}

export function resultLine(result: TestResult, paint: Paint, title?: string): string {
  const [mark, style] = MARKS[result.status];
  const duration = durationOf(result);
  const attempts = result.attempts?.length ?? 0;
  const notes = [
    result.detail !== 'unexpected-pass' && result.detail,
    style !== 'red' && oneLine(attachedText(result, 'reason') ?? ''),
    attempts > 0 && count(attempts + 1, 'attempt'),
    result.status !== 'skip' && !result.entry && duration && formatDuration(duration),
  ].filter(Boolean);
  const name = paint(label(result, paint, title), ...(style === 'red' ? ['bold' as const] : []));
  const suffix = notes.length > 0 ? `  ${paint(notes.join(', '), 'dim')}` : '';
  return `${paint(mark, style)} ${name}${suffix}`;
}

/** The id, for `--load-list`, unless the test's line shows it already. */
export function idLines(test: TestResult, indent: string, paint: Paint): string[] {
  return titleOf(test) === test.id && !test.entry
    ? []
    : [indent + paint(`id: ${escapeControls(test.id)}`, 'dim')];
}

/** Facts about a result that several views and converters give. */
import type { Attachment, TestResult } from '../../shared/model/events.js';
import { causeKey } from './causes.js';

type TextAttachment = Extract<Attachment, { text: string }>;

export function textAttachments({ attachments }: TestResult): TextAttachment[] {
  return attachments.filter((attachment) => 'text' in attachment);
}

/** Those that say why a test failed. Python numbers them, and other writers use any name. */
export function failureAttachments(result: TestResult): TextAttachment[] {
  const texts = textAttachments(result).filter(({ attempt }) => !attempt);
  const tracebacks = texts.filter(({ name }) => /^traceback(-\d+)?$/.test(name));
  return tracebacks.length > 0 ? tracebacks : texts.filter(({ name }) => !/^std/.test(name));
}

export function failureText(result: TestResult): string {
  const texts = failureAttachments(result).map(({ text }) => text.trimEnd());
  if (result.status === 'uxsuccess') texts.unshift('The test was declared to fail, but passed');
  return texts.join('\n\n') || 'The test failed, and its stream does not say why';
}

/** What it shares with failures of the same error. Undefined if it has no error to share. */
export function causeKeyOf(result: TestResult): string | undefined {
  const hasError = result.status === 'fail' && result.detail !== 'unexpected-pass';
  const texts = hasError ? failureAttachments(result).map(({ text }) => text) : [];
  return texts.some((text) => /\S/.test(text)) ? causeKey(texts.join('\n')) : undefined;
}

/** The tracebacks of the attempts before the last. */
export function earlierAttempts(result: TestResult): TextAttachment[] {
  return textAttachments(result).filter(({ name, attempt }) => attempt && name === 'traceback');
}

/** The line that names the error: the first, or in Python the first after the frames. */
export function headline(text: string): string {
  const from = text.startsWith('Traceback (most recent call last)') ? text.search(/\n\S/) + 1 : 0;
  const [first = '', second = ''] = text
    .slice(from)
    .trimStart()
    .slice(0, 300)
    .split(/\s*\n\s*/);
  const isLegend = /^[-+] (actual|expected)\b/i.test(second);
  return first.endsWith(':') && !isLegend ? `${first} ${second}`.trimEnd() : first;
}

/** In milliseconds. */
export function durationOf({ start, stop }: TestResult): number | undefined {
  return start === undefined || stop === undefined ? undefined : Math.max(0, stop - start);
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 0.95) return `${milliseconds.toFixed(1)} ms`;
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 59_995) return `${(milliseconds / 1000).toFixed(2)} s`;
  const seconds = Math.round(milliseconds / 1000);
  const minutes = Math.floor(seconds / 60);
  if (minutes < 60) return `${minutes} min ${seconds % 60} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${number} ${number === 1 ? noun : plural}`;
}

/** A copy to keep, since a part of a string keeps all of that string alive. */
export function detached(text: string): string {
  return structuredClone(text);
}

/**
 * Describes whatever was thrown: a real error, one that a framework serialised, text that it
 * already rendered, or any other value. Nothing here throws, whatever the value's getters do.
 */
import { inspect } from 'node:util';

import { diffValues } from './diff.js';
import type { TestError } from '../events.js';
import { FIRST_FRAME, splitStack, withoutRunnerFrames } from './frames.js';
import { plainText } from '../text.js';

/** A failure that is testwire's to explain, and not a test's or a file's. */
export class OwnFault {
  readonly words: string;

  constructor(words: string) {
    this.words = words;
  }

  // `instanceof` would throw on a revoked proxy.
  static [Symbol.hasInstance](value: unknown): boolean {
    return attempt(() => Object.getPrototypeOf(value) === this.prototype) ?? false;
  }
}

/** Causes can form a circle. */
export const MAX_CAUSE_DEPTH = 10;
const MAX_RELATED = 1000;

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function field(value: unknown, key: string): unknown {
  return attempt(() => (value as Record<string, unknown>)[key]);
}

function textField(value: unknown, key: string): string {
  const text = field(value, key);
  return typeof text === 'string' ? plainText(text) : '';
}

function inspectSafely(value: unknown): string {
  return attempt(() => inspect(value, { depth: 4, breakLength: Infinity })) ?? '[unreadable value]';
}

/** A short account of any value, for messages. */
export function describeValue(value: unknown): string {
  const message = textField(value, 'message');
  return message ? `${textField(value, 'name') || 'Error'}: ${message}` : inspectSafely(value);
}

function diffOf(error: unknown): string | undefined {
  // Since Node 22 an AssertionError has a `diff` too, which is one word for a setting.
  const diff = textField(error, 'diff');
  if (/\W/.test(diff)) return diff;
  if (field(error, 'showDiff') === false) return undefined;
  // Node's assert puts a diff of its own into the message.
  if (textField(error, 'message').includes('+ actual - expected')) return undefined;
  const [expected, actual] = [field(error, 'expected'), field(error, 'actual')];
  return attempt(() => diffValues(expected, actual));
}

function membersOf(error: unknown): unknown[] {
  const members = field(error, 'errors');
  return attempt(() => (Array.isArray(members) ? [...(members as unknown[])] : [])) ?? [];
}

function nested(error: unknown, ancestors: readonly unknown[], seen: Set<unknown>): string {
  if (ancestors.includes(error)) return '[circular]';
  if (ancestors.length > MAX_CAUSE_DEPTH) return '[nested too deeply]';
  if (seen.has(error)) return '[shown above]';
  if (typeof error === 'object') seen.add(error);
  return render(error, ancestors, seen).replaceAll('\n', '\n  ');
}

function render(error: unknown, ancestors: readonly unknown[] = [], seen = new Set()): string {
  if (error instanceof OwnFault) return render(`testwire: ${error.words}`);
  if (typeof error === 'string') return withoutRunnerFrames(plainText(error)).trimEnd();
  const name = textField(error, 'name');
  const message = textField(error, 'message').trimEnd();
  const { heading, frames } = splitStack(textField(error, 'stack'), message);
  if (!message && !heading && !frames) return `Thrown: ${plainText(inspectSafely(error))}`;

  // A stack usually opens with the message, but not if the message was changed afterwards.
  const title = [name, message].filter(Boolean).join(': ');
  const opening = heading && heading.includes(message) ? [heading] : [title, heading];
  const diff = diffOf(error);
  const parts = [
    ...opening.map(withoutRunnerFrames),
    diff && `\n${plainText(diff)}\n`,
    withoutRunnerFrames(frames),
  ];

  const chain = [...ancestors, error];
  const members = membersOf(error);
  for (const [index, member] of members.entries()) {
    parts.push(`[${index + 1} of ${members.length}] ${nested(member, chain, seen)}`);
  }
  const cause = field(error, 'cause');
  if (cause !== undefined) parts.push(`Caused by: ${nested(cause, chain, seen)}`);
  return parts.filter(Boolean).join('\n');
}

export interface DescribedError extends TestError {
  /** The lines of its messages and diffs that look like frames, and are only text. */
  readonly falseFrames?: readonly string[];
}

function falseFramesOf(error: unknown, seen = new Set<unknown>()): string[] {
  if (typeof error !== 'object' || seen.has(error) || seen.size > MAX_RELATED) return [];
  seen.add(error);
  const said = ['message', 'diff', 'expected', 'actual'].map((key) => textField(error, key));
  const lines = said.flatMap((text) => (FIRST_FRAME.test(text) ? text.split('\n') : []));
  const related = [field(error, 'cause'), ...membersOf(error)];
  return [
    ...lines.filter((line) => FIRST_FRAME.test(line)),
    ...related.flatMap((other) => falseFramesOf(other, seen)),
  ];
}

export function describeError(error: unknown): DescribedError {
  const falseFrames = falseFramesOf(error);
  const text = render(error);
  const { heading } = splitStack(text);
  const quotes = textField(error, 'quotes');
  return {
    id: textField(error, 'name') || /^\w{0,80}Error\b/.exec(heading)?.[0] || 'Error',
    message: textField(error, 'message') || heading,
    text,
    ...(falseFrames.length > 0 && { falseFrames }),
    ...(quotes && { quotes }),
    ...(error instanceof OwnFault && { ownWords: error.words }),
  };
}

/** Plain data that is described in the same words as `error`, to send to another process. */
export function portableError(error: unknown): { name: string; message: string; stack: string } {
  return {
    name: textField(error, 'name'),
    message: textField(error, 'message'),
    stack: render(error),
  };
}

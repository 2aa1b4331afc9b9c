/** The rules by which a verdict passes or fails. They recurse, so check its depth first. */
import type { TestError } from '../model/events.js';
import { plainText } from '../model/text.js';
import { isDirectory, isNode, labelOf, listOf, textOf, type BrytonNode } from './node.js';

/** How many failures are put into words. The verdict itself keeps them all. */
const MAX_DESCRIBED = 1000;
const MAX_EXCERPT_LENGTH = 200;
const NESTED_FAILED = 'nested-failed';

export function excerpt(text: string): string {
  return text.length > MAX_EXCERPT_LENGTH ? `${text.slice(0, MAX_EXCERPT_LENGTH)}...` : text;
}

function wrongType(what: string, wanted: string, value: unknown): BrytonNode {
  const found = value === undefined ? 'missing' : excerpt(JSON.stringify(value));
  return { id: 'invalid-verdict', message: `${what} must be ${wanted}, but is ${found}` };
}

/** A script may put anything in `errors`. What it gave is kept, with an id and a message. */
function completeError(entry: unknown): BrytonNode {
  if (isNode(entry)) return { id: 'error', message: 'No message was given', ...entry };
  return { id: 'error', message: textOf(entry) ?? JSON.stringify(entry) };
}

/** The errors of one result, without those of the results in it. */
export function ownErrors(node: unknown, nestedFailed: boolean): BrytonNode[] {
  if (!isNode(node)) return [wrongType('A result', 'an object', node)];
  const { success = null } = node;
  // The summary in a verdict that was settled before would repeat its nested results.
  const errors = listOf(node.errors)
    .map(completeError)
    .filter(({ id }) => !nestedFailed || id !== NESTED_FAILED);

  if (success !== null && typeof success !== 'boolean') {
    errors.push(wrongType('"success"', 'true or false', success));
  }
  for (const key of ['errors', 'nested']) {
    if (!Array.isArray(node[key] ?? [])) errors.push(wrongType(`"${key}"`, 'an array', node[key]));
  }
  if (errors.length > 0 || nestedFailed || success === true) return errors;
  // The Ruby runner sets no `success` on the directories of its tree.
  if (success === null && isDirectory(node)) return [];
  const state = success === false ? 'false' : 'not set';
  return [{ id: 'no-success', message: `"success" is ${state}, and no error says why` }];
}

export function passes(node: unknown): boolean {
  return isNode(node) && listOf(node.nested).every(passes) && ownErrors(node, false).length === 0;
}

function shown(value: unknown): string {
  return plainText(textOf(value) ?? JSON.stringify(value)).trimEnd();
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** Puts an entry of `errors` into words, with every key that the script gave it. */
export function describeEntry(entry: unknown): TestError {
  const { id: kind, message: said, ...details } = completeError(entry);
  const [id, message] = [shown(kind), shown(said)];
  const file = textOf(details.file);
  const line = typeof details.line === 'number' ? details.line : undefined;
  const stack = plainText(textOf(details.stack) ?? '').trimEnd();

  const lines = [stack && stack.includes(message) ? stack : `${id}: ${message}`];
  if (stack && lines[0] !== stack) lines.push(stack);
  for (const [key, value] of Object.entries(details)) {
    if (value === undefined || value === '' || (stack && key === 'stack')) continue;
    if (file && line !== undefined && (key === 'file' || key === 'line')) continue;
    const text = shown(value);
    lines.push(indent(`${shown(key)}:${text.includes('\n') ? `\n${indent(text)}` : ` ${text}`}`));
  }
  if (file && line !== undefined && !stack) lines.push(`  in ${shown(file)}:${line}`);
  const quotes = details.stderr ? { quotes: 'stderr' } : undefined;
  return { id, message, text: lines.join('\n'), file, line, ...quotes };
}

export function describeEntries(entries: readonly unknown[]): TestError[] {
  const rest = entries.length - MAX_DESCRIBED;
  const more = rest > 0 ? [`and ${rest} more errors`] : [];
  return [...entries.slice(0, MAX_DESCRIBED), ...more].map(describeEntry);
}

/** One error that names the nested results that failed, if any did. */
function summarizeNested(verdict: BrytonNode): BrytonNode | undefined {
  const accounts: string[] = [];
  let count = 0;

  const visitChildren = (parent: unknown, trail: readonly string[]): boolean => {
    const before = count;
    for (const [index, child] of listOf(isNode(parent) && parent.nested).entries()) {
      const label = excerpt(labelOf(child) || `#${index + 1}`);
      // A path, or the id of a test in one of our reports, already says where it lies.
      const isWhole = isNode(child) && (isNode(child.file) || ('id' in child && 'result' in child));
      const names = isWhole ? [label] : [...trail, label];
      const errors = ownErrors(child, visitChildren(child, names));
      if (errors.length === 0 || ++count > MAX_DESCRIBED) continue;
      const texts = describeEntries(errors).map(({ text }) => indent(text));
      accounts.push([names.join(' > '), ...texts].join('\n'));
    }
    return count > before;
  };

  if (!visitChildren(verdict, [])) return undefined;
  if (count > MAX_DESCRIBED) accounts.push(`and ${count - MAX_DESCRIBED} more`);
  const message = `${count} nested ${count === 1 ? 'result' : 'results'} failed`;
  return { id: NESTED_FAILED, message, stack: [`${message}:`, ...accounts].join('\n\n') };
}

export interface SettledVerdict extends BrytonNode {
  success: boolean;
  errors?: BrytonNode[];
  nested?: unknown[];
}

/** Gives a verdict its true `success` and, if it fails, errors that say why. Other keys stay. */
export function settle(verdict: unknown): SettledVerdict {
  const node = isNode(verdict) ? verdict : {};
  const summary = summarizeNested(node);
  // Whatever a script says of its file, it is no directory, and has to state its success.
  const own = isNode(verdict) ? { ...verdict, file: undefined } : verdict;
  const errors = ownErrors(own, summary !== undefined).concat(summary ?? []);
  const keys = Object.entries(node).filter(([key]) => !/^(success|errors|nested)$/.test(key));
  return {
    success: errors.length === 0,
    ...Object.fromEntries(keys),
    ...(errors.length > 0 && { errors }),
    ...(Array.isArray(node.nested) && { nested: node.nested }),
  };
}

import { toAscii } from '../model/text.js';
import type { BrytonNode } from './node.js';

// Taken at load, before a test can replace it.
const { stringify } = JSON;

/** The Ruby runner crashes on non-ASCII in the C locale, and rejects lone surrogates. */
function asciiJson(value: unknown): string {
  const json = stringify(value);
  // JSON.stringify escapes a surrogate only if it is alone.
  return toAscii(json.replace(/\\\\|\\ud[89a-f]../g, (x) => (x.length > 2 ? '\ufffd' : x)));
}

/** All of a node up to the bracket of its `nested`. */
export function opening(fields: BrytonNode): string {
  const json = asciiJson(fields).slice(0, -1);
  return `${json}${json === '{' ? '' : ','}"nested":[`;
}

export function* pieces(node: unknown): Generator<string> {
  if (!Array.isArray((node as BrytonNode | null)?.nested)) {
    yield asciiJson(node);
    return;
  }
  const { nested, ...fields } = node as { nested: unknown[] };
  yield opening(fields);
  for (const [index, child] of nested.entries()) {
    if (index > 0) yield ',';
    yield* pieces(child);
  }
  yield ']}';
}

/** One line of ASCII, in pieces. */
export function* brytonLine(root: BrytonNode): Generator<string> {
  yield* pieces(root);
  yield '\n';
}

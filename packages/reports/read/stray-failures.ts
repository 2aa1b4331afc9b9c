/** Looks for failures of another format in the text between an input's results. */
import { isNode, listOf } from '../../../shared/bryton/node.js';
import { V1Decoder } from '../../../shared/subunit/v1-decoder.js';
import type { Damage } from './damage.js';
import { foreignJson } from './foreign.js';
import { documentsIn, withoutColour } from './bryton/json-documents.js';

const MAX_HELD_BYTES = 16 * 2 ** 20;
const V1_FAILURE = /^(failure|error|uxsuccess):? /m;
const SAYS_FAILED = /"success"\s*:\s*false/;
const COUNTS_FAILURES =
  /"(numFailedTests|unexpected|failures|failed)"\s*:\s*[1-9]|"success"\s*:\s*false/;
/** A verdict that follows output without a newline, as opposed to JSON that a log quotes. */
const GLUED_VERDICT = /(\w|\.\.\. ?)\{"success": ?false\b/;
const TAP_FAILURE = /^(not ok( \d+(?!.*# *(todo|skip))|$)|Bail out!)/im;
const JUNIT_FAILURE = /<(failure|error)[\s/>]/;

interface Finding {
  readonly format: string;
  /** Else it may be what a test printed, or another reporter's account of the same run. */
  readonly isCertain?: boolean;
}

/** Whether JSON says that something failed. One that merely lacks `success` may be a log's. */
export function statesFailure(node: unknown): boolean {
  if (!isNode(node)) return false;
  const { success, errors, nested } = node;
  return success === false || listOf(errors).length > 0 || listOf(nested).some(statesFailure);
}

function inV1(text: string): Finding | undefined {
  if (!V1_FAILURE.test(text)) return undefined;
  const decoder = new V1Decoder();
  const decoded = [...decoder.write(Buffer.from(text)), ...decoder.end()];
  const failed = decoded.some(
    (x) => x.type === 'packet' && (x.packet.status === 'fail' || x.packet.status === 'uxsuccess'),
  );
  return decoder.sawOutcome && failed ? { format: 'subunit v1', isCertain: true } : undefined;
}

function inJson(text: string): Finding | undefined {
  let found: Finding | undefined;
  for (const { start, end, root = {}, fault } of documentsIn(text)) {
    const [json, format] = [text.slice(start, end), foreignJson(root)];
    if (format) {
      if (COUNTS_FAILURES.test(json)) found = { format };
    } else if (statesFailure(root) || (fault && SAYS_FAILED.test(json))) {
      found = {
        format: 'Bryton',
        isCertain: 'success' in root && ('errors' in root || 'nested' in root),
      };
      if (found.isCertain) break;
    }
  }
  return found;
}

function inOthers(text: string): Finding | undefined {
  if (GLUED_VERDICT.test(text)) return { format: 'Bryton' };
  if (TAP_FAILURE.test(text)) return { format: 'TAP' };
  return text.includes('<testcase') && JUNIT_FAILURE.test(text)
    ? { format: 'JUnit XML' }
    : undefined;
}

/** Files of two formats may have been joined, and only one of them is read. */
export class StrayFailures {
  #pieces: Buffer[] = [];
  #offset = 0;
  #size = 0;
  #countsLines = false;
  #found: (Finding & { readonly offset: number }) | undefined;

  add(offset: number, bytes: Buffer): void {
    if (this.#size === 0) this.#offset = offset;
    this.#pieces.push(bytes);
    this.#size += bytes.length;
    if (this.#size > MAX_HELD_BYTES) this.endStretch();
  }

  /** For a reader that knows lines, and not bytes. */
  addLine(line: number, text: string): void {
    this.#countsLines = true;
    this.add(line, Buffer.from(`${text}\n`));
  }

  /** Takes back a piece that is read after all. */
  remove(bytes: Buffer): void {
    this.#pieces = this.#pieces.filter((piece) => piece !== bytes);
  }

  endStretch(): void {
    if (this.#size === 0) return;
    const text = withoutColour(Buffer.concat(this.#pieces).toString());
    [this.#pieces, this.#size] = [[], 0];
    this.inspect(this.#offset, text);
  }

  inspect(offset: number, text: string): void {
    if (this.#found?.isCertain) return;
    const found = inV1(text) ?? inJson(text) ?? inOthers(text);
    if (found && (found.isCertain || !this.#found)) this.#found = { ...found, offset };
  }

  /** `hasFailed` says whether the results that were read hold a failure. */
  report(damage: Damage, hasFailed: boolean): void {
    this.endStretch();
    if (!this.#found || (hasFailed && !this.#found.isCertain)) return;
    const { offset, format } = this.#found;
    const advice = 'name files of different formats one by one, and do not join them';
    const reason = `the text there holds a failure in ${format}; ${advice}`;
    if (this.#countsLines) damage.addAtLine(offset, reason);
    else damage.add(offset, reason);
  }
}

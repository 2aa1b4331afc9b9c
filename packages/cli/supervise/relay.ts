/** Passes on one stream of a child's output, and minds the workflow commands in it. */
import { defused } from '../../../shared/model/workflow-commands.js';
import { ADD_MASK, type Secrets } from '../../../shared/process/secrets/secrets.js';

const NEWLINE = 0x0a;
const MAX_LINE_BYTES = 1 << 16;

/**
 * Which lines stay commands in GitHub's log. Nothing tells a tool's own command from one that it
 * quotes, except that frameworks mostly indent what they quote.
 */
const OBEYED = {
  /** The child may annotate, as it does without us. */
  unindented: /^(::|##\[)/,
  /** We annotate, so the child may neither use up a step's annotations nor stop ours. */
  harmless: /^::(group|endgroup)::/,
};
/** To defuse this one would print its secret. */
const MASK = /^[ \t]*::add-mask::|##\[add-mask\]/;

export type Obeyed = keyof typeof OBEYED;

export class Relay {
  readonly #secrets: Secrets;
  readonly #obeyed: RegExp | undefined;
  readonly #write: (bytes: Buffer) => void;
  #openLine: Buffer = Buffer.alloc(0);

  /** Without `obeyed` the log is not GitHub's, and every byte is passed on as it comes. */
  constructor(secrets: Secrets, obeyed: Obeyed | undefined, write: (bytes: Buffer) => void) {
    this.#secrets = secrets;
    this.#obeyed = obeyed && OBEYED[obeyed];
    this.#write = write;
  }

  take(chunk: Buffer): void {
    if (!this.#obeyed) this.#write(chunk);
    const bytes = this.#openLine.length > 0 ? Buffer.concat([this.#openLine, chunk]) : chunk;
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    this.#openLine = bytes.subarray(end);
    this.#takeLines(bytes.subarray(0, end));
    if (this.#openLine.length > MAX_LINE_BYTES) this.end();
  }

  /** Closes the last line, since a command of ours counts only at the start of one. */
  end(): void {
    if (this.#openLine.length === 0) return;
    this.#takeLines(Buffer.concat([this.#openLine, Buffer.of(NEWLINE)]));
    this.#openLine = Buffer.alloc(0);
  }

  #takeLines(lines: Buffer): void {
    if (lines.includes(ADD_MASK)) this.#secrets.overhear(lines.toString());
    const obeyed = this.#obeyed;
    if (!obeyed || lines.length === 0) return;
    // Latin-1 gives every byte back as it was.
    const text = lines
      .toString('latin1')
      .replace(/[^\r\n]+/g, (line) =>
        obeyed.test(line) || MASK.test(line) ? line : defused(line),
      );
    this.#write(Buffer.from(text, 'latin1'));
  }
}

/** Shares out the room for what tests printed, which is known only when all have been read. */
import { xmlText } from './xml.js';

/** For one test's stdout, or its stderr. */
const MOST_BYTES = 256 * 1024;
/** Less than this would hold little but the note on what is left out. */
const FEWEST_BYTES = 200;
/** What a failure keeps in a file that is too large whatever is cut. */
const FAILURE_BYTES = 2048;
const NOTE_BYTES = 64;

/** XML cannot hold these characters, so they can mark the places where output goes. */
// eslint-disable-next-line no-control-regex
const PLACEHOLDER = /\x01([FP])(\d+) ([^\x01]*)\x01/g;

/** Keeps the head and the tail of escaped text. `size` is what it had before any cut. */
function shortened(xml: string, limit: number, size: number): string {
  if (size <= limit) return xml;
  if (limit < FEWEST_BYTES) return '';
  const [bytes, half] = [Buffer.from(xml), (limit - NOTE_BYTES) >> 1];
  const head = bytes.toString('utf8', 0, half).replace(/(&[a-z]*|\ufffd)$/, '');
  const tail = bytes.toString('utf8', bytes.length - half).replace(/^(\ufffd+|[a-z]{0,3};)/, '');
  const omitted = size - Buffer.byteLength(head + tail);
  return `${head}\n[... ${omitted} bytes omitted ...]\n${tail}`;
}

function sum(sizes: readonly number[], limit = MOST_BYTES): number {
  return sizes.reduce((total, size) => total + Math.min(size, limit), 0);
}

/** The highest limit for each text at which they all fit. */
function fairLimit(sizes: readonly number[], room: number): number {
  let [low, high] = [0, MOST_BYTES];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sum(sizes, middle) <= room) low = middle;
    else high = middle - 1;
  }
  return low;
}

export class PrintedText {
  /** The bytes of all placeholders, which are no part of the document. */
  heldBytes = 0;
  readonly #sizes = { F: [] as number[], P: [] as number[] };
  #limits = { F: MOST_BYTES, P: MOST_BYTES };

  placeholder(text: string, failed: boolean): string {
    const [kind, xml] = [failed ? 'F' : 'P', xmlText(text)] as const;
    const size = Buffer.byteLength(xml);
    const placeholder = `\x01${kind}${size} ${shortened(xml, MOST_BYTES, size)}\x01`;
    this.#sizes[kind].push(size);
    this.heldBytes += Buffer.byteLength(placeholder);
    return placeholder;
  }

  /** Failing tests are served first. Returns whether any test has to leave out all its output. */
  fitInto(room: number): boolean {
    const { F: failing, P: passing } = this.#sizes;
    const limit = room > 0 ? fairLimit(failing, room) : FAILURE_BYTES;
    this.#limits = { F: limit, P: fairLimit(passing, room - sum(failing, limit)) };
    return (['F', 'P'] as const).some((kind) => {
      const own = this.#limits[kind];
      return own < FEWEST_BYTES && this.#sizes[kind].some((size) => size > own);
    });
  }

  fillIn(xml: string): string {
    return xml.replace(PLACEHOLDER, (_, kind: 'F' | 'P', size: string, text: string) =>
      shortened(text, this.#limits[kind], Number(size)),
    );
  }
}

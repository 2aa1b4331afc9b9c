/** Tells from the start of an input whether it is a subunit stream, and of which version. */
import { Decoder, type Decoded } from '../../../../shared/subunit/decoder.js';
import { checkHeld } from '../../../../shared/subunit/limits.js';
import { SIGNATURE } from '../../../../shared/subunit/packet.js';
import { V1Decoder } from '../../../../shared/subunit/v1-decoder.js';

export type Version = 1 | 2;

const V1_SIGN = /\n(\xef\xbb\xbf)?test| \[ multipart/;
const V1_OPENING = /^\s*((time|tags|progress): .*\r?\n)*test(ing)?: +\S/;
const V1_EMPTY = /^\s*(progress: 0\s*)+$/;
const HEAD_BYTES = 4096;

function hasPacket(decoded: readonly Decoded[]): boolean {
  return decoded.some(({ type }) => type === 'packet');
}

/** Packets within the details of a v1 test are that test's own business. */
function hasPacketOutsideV1(bytes: Buffer): boolean {
  const [v1, v2] = [new V1Decoder(), new Decoder()];
  const text = [...v1.write(bytes), ...v1.end()].flatMap((x) => (x.type === 'text' ? x.bytes : []));
  return hasPacket(v2.write(Buffer.concat(text))) || hasPacket(v2.end());
}

export class Detector {
  readonly #held: readonly Buffer[];
  readonly #v1 = new V1Decoder();
  readonly #v2 = new Decoder();
  #size = 0;
  /** The end of the text, until it has shown a sign of v1. */
  #tail: string | undefined = '\n';

  /** `held` is where the caller keeps the chunks until the version is known. */
  constructor(held: readonly Buffer[]) {
    this.#held = held;
  }

  get size(): number {
    return this.#size;
  }

  get headBytes(): Buffer {
    return Buffer.concat(this.#held, Math.min(this.#size, HEAD_BYTES));
  }

  get head(): string {
    return this.headBytes.toString();
  }

  get isEmptyV1(): boolean {
    return this.#size < HEAD_BYTES && V1_EMPTY.test(this.head);
  }

  /** Whether the text opens as v1 does, which is all that a stream cut in its first test shows. */
  get opensAsV1(): boolean {
    return V1_OPENING.test(this.head);
  }

  write(chunk: Buffer): Version | undefined {
    this.#size += chunk.length;
    checkHeld(this.#size, 'its JSON, or the text before its first result,');
    const [first, second = 0x20] = this.#held[0] ?? [];
    if (first === SIGNATURE && second >> 4 === 2) return 2;
    for (const bytes of this.#forV1(chunk)) this.#v1.write(bytes);
    return this.#judge(this.#v2.write(chunk));
  }

  /** For the chunks after those that were written, once the input is taken for another format. */
  seesPacketIn(chunk: Buffer): boolean {
    this.#size += chunk.length;
    return hasPacket(this.#v2.write(chunk));
  }

  end(): Version | undefined {
    this.#v1.end();
    return this.#judge(this.#v2.end());
  }

  /** Going through a log line by line is slow, so that waits until there is a reason to. */
  #forV1(chunk: Buffer): readonly Buffer[] {
    if (this.#tail === undefined) return [chunk];
    const text = this.#tail + chunk.toString('latin1');
    this.#tail = V1_SIGN.test(text) ? undefined : text.slice(-16);
    return this.#tail === undefined ? this.#held : [];
  }

  #judge(v2: readonly Decoded[]): Version | undefined {
    if (!this.#v1.sawOutcome) return hasPacket(v2) ? 2 : undefined;
    return hasPacketOutsideV1(Buffer.concat(this.#held)) ? 2 : 1;
  }
}

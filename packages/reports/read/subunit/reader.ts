import type { RunEvent } from '../../../../shared/model/events.js';
import { Decoder, type Decoded } from '../../../../shared/subunit/decoder.js';
import { EventReader } from '../../../../shared/subunit/read-events.js';
import { V1Decoder } from '../../../../shared/subunit/v1-decoder.js';
import type { Damage } from '../damage.js';
import type { Version } from './detect.js';
import { withoutColour } from '../bryton/json-documents.js';
import type { StrayFailures } from '../stray-failures.js';

/** Control characters that no program prints, and that nearly every packet holds. */
// eslint-disable-next-line no-control-regex
const NOT_TEXT = /[\0-\x06\x10-\x19]/;
const IS_OBJECT = /^(\xef\xbb\xbf)?\s*\{/;
const BINARY_IN_V1 = 'binary data, perhaps subunit v2, lies between the lines of v1';
const BINARY_IN_V2 = 'there are bytes that are neither a packet nor text';

/** Turns a stream of either version into events, and notes where it is damaged. */
export class SubunitReader {
  /** In v1, the last line if it may be a Bryton verdict. */
  lastVerdict: Buffer | undefined;

  readonly #decoder: Decoder | V1Decoder;
  readonly #events = new EventReader();
  readonly #damage: Damage;
  readonly #stray: StrayFailures;
  #inDamage = false;
  #size = 0;

  constructor(version: Version, damage: Damage, stray: StrayFailures) {
    this.#decoder = version === 2 ? new Decoder() : new V1Decoder();
    this.#damage = damage;
    this.#stray = stray;
  }

  get time(): number | undefined {
    return this.#events.time;
  }

  write(chunk: Buffer): RunEvent[] {
    this.#size += chunk.length;
    return this.#translate(this.#decoder.write(chunk));
  }

  end(): RunEvent[] {
    const events = this.#translate(this.#decoder.end());
    if (this.lastVerdict) this.#stray.remove(this.lastVerdict);
    for (const test of this.#events.end(this.#size)) events.push({ type: 'finished', test });
    return events;
  }

  #translate(decoded: readonly Decoded[]): RunEvent[] {
    const events: RunEvent[] = [];
    for (const item of decoded) {
      if (item.type === 'packet') {
        this.#inDamage = false;
        this.lastVerdict = undefined;
        this.#stray.endStretch();
        const event = this.#events.read(item.packet, item.offset);
        if (event) events.push(event);
      } else if (item.type === 'damage') {
        this.#report(item.offset, item.reason);
      } else {
        this.#text(item.offset, item.bytes);
      }
    }
    for (const account of this.#events.accounts.splice(0))
      events.push({ type: 'account', account });
    return events;
  }

  /** A packet that has lost its signature, or a block of zeros, would otherwise pass for text. */
  #text(offset: number, bytes: Buffer): void {
    const text = bytes.toString('latin1');
    const at = text.search(NOT_TEXT);
    const isV1 = this.#decoder instanceof V1Decoder;
    if (at >= 0) this.#report(offset + at, isV1 ? BINARY_IN_V1 : BINARY_IN_V2);
    if (isV1 && text.trim())
      this.lastVerdict = IS_OBJECT.test(withoutColour(text)) ? bytes : undefined;
    if (!this.#events.hasOpenTest) this.#stray.add(offset, bytes);
  }

  #report(offset: number, reason: string): void {
    if (!this.#inDamage) this.#damage.add(offset, reason);
    this.#inDamage = true;
  }
}

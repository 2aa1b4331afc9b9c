import { keyOf, type TestIdentity, type TestResult } from '../model/events.js';
import type { PacketWriter } from '../subunit/encoder.js';
import { writeResult } from '../subunit/write-events.js';

/** Drafts move up behind each final result. Past this size the rest are left off the disk. */
const MAX_MOVED_BYTES = 256 * 1024;

interface Draft {
  readonly key: string;
  readonly result: TestResult;
  /** Infinity until it has been written. */
  offset: number;
  stale: boolean;
}

/** The results in a subunit file that may yet be replaced, and where each one lies. */
export class Drafts {
  readonly #inFileOrder: Draft[] = [];
  /** In a serial run it is the only one, and so that run never pays for the map. */
  #newest: Draft | undefined;
  readonly #olderByKey = new Map<string, Draft>();

  add(result: TestResult): void {
    if (this.#newest) this.#olderByKey.set(this.#newest.key, this.#newest);
    this.#newest = { key: keyOf(result), result, offset: Infinity, stale: false };
    this.#inFileOrder.push(this.#newest);
  }

  /** Returns the offset from which the file has to be written again, or Infinity. */
  remove(test: TestIdentity): number {
    const key = keyOf(test);
    const draft = key === this.#newest?.key ? this.#newest : this.#olderByKey.get(key);
    if (!draft) return Infinity;
    if (draft === this.#newest) this.#newest = undefined;
    else this.#olderByKey.delete(key);
    const offset = draft.stale ? Infinity : draft.offset;
    draft.stale = true;
    return offset;
  }

  /** Encodes the new drafts and those that lay at `from` or later. The writer's bytes go to `from`. */
  writeFrom(from: number, writer: PacketWriter): void {
    const drafts = this.#inFileOrder;
    const limit = writer.length + MAX_MOVED_BYTES;
    for (const draft of drafts.splice(drafts.findLastIndex(({ offset }) => offset < from) + 1)) {
      draft.stale ||= writer.length > limit;
      if (draft.stale) continue;
      draft.offset = from + writer.length;
      writeResult(writer, draft.result);
      drafts.push(draft);
    }
  }
}

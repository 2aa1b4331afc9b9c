/** The core's events that packets stand for. */
import {
  attachedText,
  ERROR_TOKEN,
  keyOf,
  type Attachment,
  type RunEvent,
  type Status,
  type TestResult,
} from '../model/events.js';
import { interruptedText } from '../model/unfinished.js';
import { hasFacts, withFacts } from './facts.js';
import { checkHeld } from './limits.js';
import { toMilliseconds, type Packet } from './packet.js';
import { readAttachment } from './read-attachment.js';
import type { Account } from '../model/account.js';
import { fromSpelling } from '../model/spelling.js';

interface OpenFile {
  readonly mimeType: string | undefined;
  /** With room to spare, since v1 gives a file line by line. */
  bytes: Buffer;
  size: number;
}

interface OpenTest {
  readonly id: string;
  readonly route: string | undefined;
  /** Of its first packet. */
  readonly offset: number;
  tags: readonly string[];
  start: number | undefined;
  stop: number | undefined;
  files: Map<string, OpenFile> | undefined;
}

const NONE: readonly never[] = [];

/** Parts of one name are joined even across an end-of-file mark, as python-subunit joins them. */
function addFile(test: OpenTest, { file, mimeType }: Packet): void {
  if (!file?.bytes.length) return;
  test.files ??= new Map();
  const open = test.files.get(file.name) ?? { mimeType, bytes: Buffer.alloc(0), size: 0 };
  test.files.set(file.name, open);
  const size = open.size + file.bytes.length;
  checkHeld(size, 'an attachment');
  if (size > open.bytes.length) open.bytes = Buffer.concat([open.bytes], size + open.size);
  open.bytes.set(file.bytes, open.size);
  open.size = size;
}

function attachmentsOf({ id, files }: OpenTest): readonly Attachment[] {
  if (!files) return NONE;
  // The blanks that keep the file of a run in progress from shrinking.
  if (id.endsWith(ERROR_TOKEN)) files.delete('padding');
  return [...files].map(([name, { bytes, size, mimeType }]) =>
    readAttachment(name, bytes.subarray(0, size), mimeType),
  );
}

function resultOf(test: OpenTest, status: Status): TestResult {
  const { id, route, tags, start, stop } = test;
  return { id, route, status, tags, start, stop, attachments: attachmentsOf(test) };
}

function unfinished(test: OpenTest, endOffset: number): TestResult {
  const result = fromSpelling(resultOf(test, 'fail'));
  const cause =
    `the stream ends at byte ${endOffset} with no outcome for this test, ` +
    `which it opened at byte ${test.offset}`;
  const text = [attachedText(result, 'traceback'), interruptedText(cause)].filter(Boolean);
  return {
    ...result,
    detail: 'interrupted',
    attachments: [
      ...result.attachments.filter(({ name, attempt }) => name !== 'traceback' || attempt),
      { name: 'traceback', text: text.join('\n') },
    ],
  };
}

/** Without a place, the packet is there only to carry accounts. */
function emptyRun(
  id: string,
  { mimeType, timestamp }: Packet,
  accounts: Account[],
): RunEvent | undefined {
  const start = timestamp && toMilliseconds(timestamp);
  const { place, shard, part } = withFacts(
    { id, status: 'skip', tags: NONE, attachments: NONE },
    mimeType,
    accounts,
  );
  return place && { type: 'empty', test: { id, place, tags: NONE, start, shard, part } };
}

/** Gathers the packets of each test. It keeps only the tests that are open. */
export class EventReader {
  /** The last time that the stream gave. */
  time: number | undefined;
  /** Those that have come since the caller last emptied this. */
  readonly accounts: Account[] = [];
  readonly #open = new Map<string, OpenTest>();
  /** The newest open test stays out of the map, which is slow to fill and empty for each. */
  #newest: OpenTest | undefined;

  get hasOpenTest(): boolean {
    return this.#newest !== undefined || this.#open.size > 0;
  }

  read(packet: Packet, offset: number): RunEvent | undefined {
    const { testId: id, routeCode: route, status, timestamp } = packet;
    if (id === undefined) return undefined;
    if (status === 'exists') {
      const isOurs = packet.runnable === false && hasFacts(packet.mimeType);
      return isOurs ? emptyRun(id, packet, this.accounts) : { type: 'listed', test: { id, route } };
    }

    const newest = this.#newest;
    const known = newest?.id === id && newest.route === route ? newest : this.#older(id, route);
    const test = known ?? {
      id,
      route,
      offset,
      tags: NONE,
      start: undefined,
      stop: undefined,
      files: undefined,
    };
    if (timestamp) this.time = test.stop = toMilliseconds(timestamp);
    test.start ??= test.stop;
    test.tags = packet.tags ?? test.tags;
    addFile(test, packet);

    if (status !== undefined && status !== 'inprogress') {
      if (known === newest) this.#newest = undefined;
      else if (known) this.#open.delete(keyOf(known));
      return {
        type: 'finished',
        test: withFacts(resultOf(test, status), packet.mimeType, this.accounts),
      };
    }
    if (known) return undefined;
    if (newest) this.#open.set(keyOf(newest), newest);
    this.#newest = test;
    return { type: 'started', test: { id, route, tags: test.tags, start: test.start } };
  }

  /** Fails the tests that are still open. */
  end(offset: number): TestResult[] {
    const open = [...this.#open.values(), ...(this.#newest ? [this.#newest] : [])];
    return open.map((test) => unfinished(test, offset));
  }

  #older(id: string, route: string | undefined): OpenTest | undefined {
    return this.#open.size > 0 ? this.#open.get(keyOf({ id, route })) : undefined;
  }
}

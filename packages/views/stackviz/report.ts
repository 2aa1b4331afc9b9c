/** subunit that stackviz and subunit2sql show rightly. */
import {
  isFailure,
  type Attachment,
  type RunEvent,
  type Sink,
  type TestResult,
} from '../../../shared/model/events.js';
import { spelledName, spelledTags } from '../../../shared/model/spelling.js';
import { cleanTags, isWorkerTag } from '../../../shared/model/tags.js';
import type { Destination } from '../../../shared/sinks/destination.js';
import { PacketWriter } from '../../../shared/subunit/encoder.js';
import { TEXT_MIME_TYPE, writeResult } from '../../../shared/subunit/write-events.js';
import { count, failureAttachments, failureText } from '../../reports/describe.js';
import { VERDICT_WORDS } from '../../reports/settle/verdict.js';
import { StackvizIds } from './ids.js';
import { layOut, type Bar } from './lanes.js';

/** subunit2sql's column for a test's tags, joined by commas. */
const MAX_TAGS_LENGTH = 255;

/** stackviz knows three statuses, so a tag tells the other two. */
const STATUS_TAGS: Partial<Record<TestResult['status'], string>> = {
  xfail: 'expected-failure',
  uxsuccess: 'unexpected-pass',
};

function tagsOf({ result, lane }: Bar): string[] {
  const own = spelledTags(result).filter((tag) => !isWorkerTag(tag));
  const tags = [`worker-${lane}`];
  for (const tag of cleanTags([STATUS_TAGS[result.status] ?? '', ...own])) {
    if ([...tags, tag].join().length <= MAX_TAGS_LENGTH) tags.push(tag);
  }
  return tags;
}

/** stackviz crashes on what is not text, and knows an attachment by the letters of its name. */
function attachmentsOf(result: TestResult): Attachment[] {
  const failed = isFailure(result.status);
  const errors: Attachment[] = failed ? failureAttachments(result) : [];
  const texts = new Map(failed ? [['traceback', `${failureText(result)}\n`]] : []);
  for (const attachment of result.attachments) {
    if (errors.includes(attachment)) continue;
    const stem = spelledName(attachment, result.attachments).replace(/\W+/g, '_') || '_';
    let name = stem;
    for (let repeat = 2; texts.has(name); repeat++) name = `${stem}_${repeat}`;
    if ('text' in attachment) texts.set(name, attachment.text);
    else texts.set(name, `${attachment.mimeType}, ${count(attachment.bytes.length, 'byte')}`);
  }
  return [...texts].map(([name, text]) => ({ name, text }));
}

/** Lanes depend on every test's times, so nothing is written until the end. */
export class StackvizReport implements Sink {
  readonly #destination: Destination;
  readonly #ids = new StackvizIds();
  readonly #results: TestResult[] = [];

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(events: readonly RunEvent[]): void {
    for (const { type, test } of events) {
      if (type === 'finished') this.#results.push({ ...test, id: this.#ids.of(test) });
    }
  }

  end(): void {
    const writer = new PacketWriter();
    for (const bar of layOut(this.#results)) {
      const { result, start, stop } = bar;
      const status = isFailure(result.status)
        ? 'fail'
        : result.status === 'skip'
          ? 'skip'
          : 'success';
      const [tags, attachments] = [tagsOf(bar), attachmentsOf(result)];
      writeResult(writer, { id: result.id, status, tags, start, stop, attachments });
      this.#destination.write(writer.take());
    }
    if (this.#results.length === 0) {
      // stackviz would count our mark of an empty run as a test. It passes over this.
      const file = { name: 'stdout', bytes: Buffer.from(`${VERDICT_WORDS.skipped}\n`) };
      writer.packet({ mimeType: TEXT_MIME_TYPE, file, eof: true });
      this.#destination.write(writer.take());
    }
    this.#destination.close();
  }
}

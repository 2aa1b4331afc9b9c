// Streams for the reading commands to read, and a reader that needs no child process.
import { Damage } from '../../packages/reports/read/damage.ts';
import { readEvents } from '../../packages/reports/read/read-events.ts';
import { fromSpelling, spelledName } from '../../shared/model/spelling.ts';
import { SubunitStream } from '../../shared/sinks/subunit-stream.ts';
import { encode } from '../../shared/subunit/encoder.ts';

export const TEXT = 'text/plain;charset=utf8';
export const EPOCH = 1_800_000_000;

function at(milliseconds) {
  return {
    seconds: EPOCH + Math.floor(milliseconds / 1000),
    nanoseconds: (milliseconds % 1000) * 1e6,
  };
}

/** The packets of one test. In `files` a string is text and bytes are a PNG. */
export function packets(testId, status, { tags, route: routeCode, ms = 1, files = {} } = {}) {
  const attachments = Object.entries(files).map(([name, body]) => ({
    mimeType: typeof body === 'string' ? TEXT : 'image/png',
    file: { name, bytes: Buffer.from(body) },
  }));
  const outcome = status ? [{ status, tags, timestamp: at(ms) }] : [];
  const all = [{ status: 'inprogress', timestamp: at(0) }, ...attachments, ...outcome];
  return Buffer.concat(all.map((packet) => encode({ testId, routeCode, ...packet })));
}

export function join(...pieces) {
  return Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
}

export function listing(...ids) {
  return join(...ids.map((testId) => encode({ testId, status: 'exists' })));
}

export const PNG = Buffer.from('89504e470d0a1a0a00b3295d0a', 'hex');

export const RUN = join(
  packets('a.test.js.adds', 'success', { tags: ['worker-0', 'fast'], ms: 5 }),
  packets('a.test.js.divides é', 'fail', {
    tags: ['worker-0'],
    ms: 1500,
    files: { traceback: 'TypeError: by zero\n    at a.js:1:1\n', stdout: 'one\n]\ntwo', shot: PNG },
  }),
  packets('a.test.js.retries', 'success', {
    tags: ['worker-1', 'flaky'],
    ms: 250,
    files: { 'traceback-attempt-1': 'Error: not yet\n' },
  }),
  packets('b.test.js.waits', 'skip', { tags: ['worker-1'], files: { reason: 'not today' } }),
  packets('b.test.js.is known', 'xfail', { tags: ['worker-1'] }),
);

/** The results in `bytes`, which arrive `chunkSize` at a time, each with its text by name. */
export async function read(bytes, chunkSize = Infinity) {
  const whole = Buffer.from(bytes);
  const chunks = [];
  for (let at = 0; at < whole.length; at += chunkSize)
    chunks.push(whole.subarray(at, at + chunkSize));
  const results = [];
  for await (const events of readEvents(chunks, 'in', new Damage('in'))) {
    for (const { type, test } of events) {
      if (type !== 'finished') continue;
      const files = test.attachments.map((x, _, all) => [spelledName(x, all), x.text ?? x.bytes]);
      results.push({ ...test, files: Object.fromEntries(files) });
    }
  }
  return results;
}

export function outcomes(results) {
  return results.map(({ id, status }) => `${id} ${status}`);
}

/** A result as a reporter gives it, in `a.test.js` unless `fields.place` says otherwise. Tags and names are spelt as in a file. */
export function result(title, status = 'success', { files = {}, place, ...fields } = {}) {
  const whole = { file: 'a.test.js', titles: [title], ...place };
  return fromSpelling({
    id: [whole.prefix, whole.project, whole.file, ...whole.titles].filter(Boolean).join('.'),
    place: whole,
    status,
    tags: ['worker-0'],
    start: EPOCH * 1000,
    stop: EPOCH * 1000 + 5,
    attachments: Object.entries(files).map(([name, text]) => ({ name, text })),
    ...fields,
  });
}

export function finished(...results) {
  return results.map((test) => ({ type: 'finished', test }));
}

/** What a sink writes of some events. `open` makes it on a destination. */
export function written(open, events) {
  const chunks = [];
  const write = (content) =>
    chunks.push(content instanceof Uint8Array ? Buffer.from(content) : join(...content));
  const sink = open({ write, close() {} });
  sink.write(events);
  sink.end();
  return Buffer.concat(chunks);
}

export function stream(events) {
  return written((destination) => new SubunitStream(destination), events);
}

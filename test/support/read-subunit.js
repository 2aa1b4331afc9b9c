// Reads a stream with an independent parser, and holds it to the rules that every stream must keep.
import assert from 'node:assert';
import { isUtf8 } from 'node:buffer';
import { plainDecode } from './plain-decode.js';
import { has } from './programs.js';
import { pythonDecode } from './python-subunit.js';

const TEXT = 'text/plain;charset=utf8';
const FACTS = 'x-testwire/1;';
const MEANINGFUL_TAGS = /^(timeout|todo|unexpected-pass|flaky|interrupted|not-run|outside-test)$/;

function addFile(test, { fileName, bytes, mimeType }) {
  assert.match(fileName, /^[ -9;-~]+$/, 'an attachment name is ASCII without colons');
  assert(mimeType === TEXT || !mimeType.startsWith('text/'), `MIME type ${mimeType}`);
  test.mimeTypes[fileName] = mimeType;
  test.files[fileName] = Buffer.concat([test.files[fileName] ?? Buffer.alloc(0), bytes]);
}

function factsOf({ mimeType }) {
  return mimeType?.startsWith(FACTS) ? JSON.parse(mimeType.slice(FACTS.length)) : undefined;
}

function close(test, { status, tags, microseconds }) {
  Object.assign(test, { status, tags: tags ?? [], stop: microseconds / 1000 });
  assert(microseconds !== null && test.stop >= test.start, `${test.id} has a stop time`);
  for (const tag of test.tags) assert.match(tag, /^(worker-\d+$|(?!worker|[-@])\S+$)/);
  for (const [name, bytes] of Object.entries(test.files)) {
    if (test.mimeTypes[name] !== TEXT) continue;
    assert(isUtf8(bytes), `${name} of ${test.id} is UTF-8`);
    test.text[name] = bytes.toString();
  }
  if (status === 'fail') assert(test.text.traceback?.trim(), `${test.id} has a traceback`);
  test.lane = test.tags.find((tag) => tag.startsWith('worker-'));
  test.outcome = [status, ...test.tags.filter((tag) => MEANINGFUL_TAGS.test(tag))].join(' ');
}

/**
 * Resolves to `{ tests, byId, outcomes, listed, empty, failed, failureText, noise, packets }`. A
 * test has `id`, `route`, `status`, `tags`, `lane`, `facts`, `start` and `stop` in milliseconds, and
 * its attachments in `files` and `text`. `outcomes` maps ids to the status and the tags that qualify
 * it, such as `skip not-run`. `empty` is true if the stream says that a healthy run had no tests.
 * Text between packets is an error unless `allowNoise` is set.
 */
export async function readSubunit(bytes, { allowNoise = false } = {}) {
  const packets = has('subunit') ? await pythonDecode(bytes) : plainDecode(bytes);
  const tests = new Map();
  const listed = [];
  const noise = [];
  let empty = false;

  for (const packet of packets) {
    const { id, route, status, microseconds } = packet;
    assert.notEqual(id, 'subunit.parser', `the stream parses: ${packet.bytes}`);
    if (id === null) {
      noise.push(packet.bytes);
      continue;
    }
    const key = JSON.stringify([id, route]);
    const test = tests.get(key);
    if (status === 'exists' && !packet.runnable && id.endsWith('__no_tests__')) {
      empty = true;
    } else if (status === 'exists') {
      listed.push(id);
    } else if (status === 'inprogress') {
      assert(!test && microseconds !== null, `${id} starts once, with a time`);
      tests.set(key, { id, route, start: microseconds / 1000, files: {}, text: {}, mimeTypes: {} });
    } else {
      assert(test && !test.status, `${id} is open for what it is sent`);
      if (packet.fileName !== null) addFile(test, packet);
      if (status) close(Object.assign(test, { facts: factsOf(packet) }), packet);
    }
  }

  const all = [...tests.values()];
  for (const test of all) assert(test.status, `${test.id} has an outcome`);
  const noiseText = Buffer.concat(noise).toString();
  assert(allowNoise || !noiseText, `the stream holds only packets, not ${noiseText.slice(0, 500)}`);
  const failures = all.filter(({ status }) => status === 'fail' || status === 'uxsuccess');
  return {
    packets,
    listed,
    empty,
    noise: noiseText,
    tests: all,
    byId: Object.fromEntries(all.map((test) => [test.id, test])),
    outcomes: Object.fromEntries(all.map((test) => [test.id, test.outcome])),
    failed: failures.length > 0,
    failureText: failures.map((test) => test.text.traceback).join('\n'),
  };
}

// What a stream carries beyond ids and outcomes.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startRun } from '../../shared/index.js';
import { Decoder } from '../../shared/subunit/decoder.js';
import { withFacts } from '../../shared/subunit/facts.js';
import { EventReader } from '../../shared/subunit/read-events.js';
import { Project } from '../support/project.js';

const PASSED = { outcome: 'passed' };

function demo(setup) {
  const project = new Project({ 'a.js': 'one();\ntwo();\n' });
  const run = startRun({ framework: 'demo', root: project.dir, testsShareProcess: true, ...setup });
  const readBack = () => {
    const reader = new EventReader();
    const decoded = new Decoder().write(project.bytes('demo.subunit'));
    const events = decoded.flatMap(({ packet, offset }) => reader.read(packet, offset) ?? []);
    return events.filter(({ type }) => type !== 'started');
  };
  return { run, readBack, report: () => project.subunit('demo.subunit') };
}

test('a result is read back with its place, errors, attempts and shard', async () => {
  const { run, readBack, report } = demo({ shard: 2, shardCount: 3, options: { prefix: 'api' } });
  const place = { project: 'web', file: 'a.js', titles: ['s.t', 'größe\0"'], line: 1 };
  const start = Date.now();
  const errors = [
    { name: 'TypeError', message: 'no', stack: '    at f (a.js:2:1)' },
    'and\n\nmore',
  ];
  run
    .declare(place)
    .finish(
      { outcome: 'failed', start, duration: 5, worker: 'first' },
      { outcome: 'failed', start: start + 5, duration: 7, worker: 'first', errors },
    );
  run.end();
  run.close();

  const [{ test: result }] = readBack();
  expect(result).toMatchObject({
    id: 'api.web.a.js.s.t.größe\\u0000"',
    place: { ...place, prefix: 'api' },
    shard: { index: 2, count: 3 },
    attempts: [{ status: 'fail', start, stop: start + 5 }],
    errors: [
      { id: 'TypeError', message: 'no', file: 'a.js', line: 2 },
      { id: 'Error', message: 'and\n\nmore', file: 'a.js', line: 1 },
    ],
  });
  const { files, text } = (await report()).tests[0];
  expect(Object.keys(files)).toEqual(['traceback-attempt-1', 'traceback']);
  expect(`${result.errors.map((error) => error.text).join('\n\n')}\n`).toBe(text.traceback);
});

test("a file's time rides on its last result, which is safe on disk while it waits", async () => {
  const { run, readBack, report } = demo({ timesFiles: true });
  const file = { file: 'a.js' };
  run.timeFile(file, 40);
  const tests = ['one', 'two'].map((title) => run.declare({ ...file, titles: [title] }));
  for (const test of tests) test.finish(PASSED);
  expect((await report()).outcomes).toMatchObject({ 'a.js.one': 'success', 'a.js.two': 'success' });

  run.timeFile(file, 2.5);
  run.endFile(file);
  run.end();
  run.close();
  expect(readBack().map(({ test }) => [test.id, test.timings])).toEqual([
    ['a.js.one', undefined],
    ['a.js.two', [{ file: 'a.js', duration: 42.5 }]],
  ]);
});

test('tests in a row keep their own places, however alike those are', () => {
  const word = fc.constantFrom('a', 'a', 'a', 'b', '', '"', '\\', ']', 'é', '\ud800');
  const mostlyAlike = fc.oneof({ arbitrary: fc.constant('a'), weight: 3 }, word);
  const place = fc.record(
    {
      project: mostlyAlike,
      file: mostlyAlike,
      route: fc.constant('a'),
      titles: fc.array(word, { maxLength: 3 }),
      line: fc.integer({ min: 1, max: 3 }),
    },
    { requiredKeys: ['titles'] },
  );
  const property = fc.property(fc.array(place, { maxLength: 40, size: 'max' }), (places) => {
    const { run, readBack } = demo();
    for (const test of places.map((place) => run.declare(place))) {
      test.start();
      test.finish(PASSED);
    }
    run.end();
    run.close();
    const results = readBack().filter(({ type }) => type === 'finished');
    expect(results.map(({ test }) => test.place)).toEqual(places);
  });
  fc.assert(property, { seed: 2026 });
});

test('a healthy run without tests says so, and a failed one does not', () => {
  const eventsOf = (ending) => {
    const { run, readBack } = demo({ shard: 3, shardCount: 3 });
    run.end(ending);
    run.close();
    return readBack().map(({ type, test }) => [type, test.id, test.shard.index]);
  };
  expect(eventsOf()).toEqual([['empty', 'demo.__no_tests__', 3]]);
  expect(eventsOf({ failure: 'No tests' })).toEqual([['finished', 'demo.__error__', 3]]);
});

test('whatever ran lasts at least a microsecond', async () => {
  const { run, report } = demo();
  for (const outcome of ['passed', 'failed', 'skipped']) {
    run.declare({ titles: [outcome] }).finish({ outcome, start: Date.now(), duration: 0 });
  }
  run.fail('in a hook', { titles: ['s'] });
  run.end();
  run.close();
  const micros = (await report()).tests.map(({ start, stop }) => Math.round((stop - start) * 1000));
  expect(micros).toEqual([1, 1, 0, 1]);
});

test('facts of the wrong form change no result', () => {
  const attachments = [{ name: 'traceback', text: 'boom\n' }];
  const result = { id: 'a', status: 'fail', tags: [], attachments };
  const keys = [
    'titles',
    'file',
    'line',
    'errors',
    'attempts',
    'timings',
    'shard',
    'part',
    'status',
  ];
  const facts = fc
    .dictionary(fc.constantFrom(...keys), fc.jsonValue())
    .map((x) => JSON.stringify(x));
  const property = fc.property(fc.oneof(facts, fc.string()), (json) => {
    const read = withFacts(result, `x-testwire/1;${json}`);
    expect(read).toMatchObject(result);
    for (const title of read.place?.titles ?? []) expect(title).toBeTypeOf('string');
    for (const { duration } of read.timings ?? []) expect(duration).toBeTypeOf('number');
  });
  fc.assert(property, { seed: 2026, numRuns: 300 });
});

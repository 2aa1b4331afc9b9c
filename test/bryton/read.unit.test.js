import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { brytonResults } from '../../shared/bryton/read.ts';
import { BrytonTree } from '../../shared/bryton/tree.ts';
import { settle } from '../../shared/bryton/verdict.ts';
import { UsageError } from '../../shared/model/usage-error.ts';

const FACTS = { jobId: 'job', machineId: 'host', executionLine: 'test', rootFile: true };
const report = (results) => {
  const tree = new BrytonTree();
  for (const result of results) tree.add(result);
  return JSON.parse([...tree.line(FACTS)].join(''));
};
const read = (root) => brytonResults(root, 'input.json');
const statuses = (root) => read(root).map(({ id, status }) => `${id} ${status}`);
const traceback = (root) => read(root)[0].attachments[0].text;

const START = 1_700_000_000_000.125;
const result = (id, place, fields) => ({
  id,
  place,
  route: place?.route,
  status: 'success',
  tags: ['worker-0'],
  start: START,
  stop: START + 1.5,
  attachments: [],
  errors: [],
  ...fields,
});

describe('a report of ours', () => {
  const failure = {
    status: 'fail',
    errors: [{ id: 'TypeError', message: 'é\n', text: 'In a hook:\né', file: 'a.js', line: 3 }],
    attachments: [
      { name: 'traceback', text: 'In a hook:\né\n' },
      { name: 'shot', bytes: Buffer.from([0, 255]), mimeType: 'image/png' },
    ],
  };
  const results = [
    result('plain', { file: 'src/a.js', titles: ['suite', 'plain'] }),
    result('failed', { file: 'src/a.js', titles: ['failed'] }, failure),
    result('a.__error__', { file: 'src/a.js', titles: ['__error__'] }, failure),
    result('skip', { project: 'web', file: 'a.js', titles: ['skip'] }, { status: 'skip' }),
    result('same', { route: '0', titles: ['suite', 'same'] }, { status: 'xfail' }),
    result('same', { route: '1', titles: ['same'] }, { ...failure, status: 'uxsuccess' }),
    result('prefixed', { project: 'Chrome', route: '2', titles: ['suite', 'prefixed'] }),
    result('deep', { file: 'b.js', titles: Array.from({ length: 60 }, (_, i) => `s${i}`) }),
    result('from subunit', undefined, { start: undefined, stop: undefined }),
  ];

  test('is read back as it was written', () => {
    expect(read(report(results))).toEqual(results);
    expect(read(report([]))).toEqual([]);
  });

  test("keeps a script's keys, also those that share a name with ours", () => {
    const printed = { id: 7, tags: 'mine', name: 'Mine', rows: 2, nested: [{ name: 'child' }] };
    const verdict = settle(printed);
    const root = report([result('a.sh', { file: 'a.sh' }, { status: 'fail', verdict })]);
    expect(root.nested[0]).toMatchObject({ id: 'a.sh', rows: 2, script_keys: { id: 7 } });
    const [script] = read(root);
    expect(script).toMatchObject({ id: 'a.sh', place: { file: 'a.sh' }, tags: ['worker-0'] });
    expect(script.verdict).toEqual(verdict);
    expect(script.errors.map(({ id }) => id)).toEqual(['nested-failed']);
  });

  test('fails wherever it was edited to fail', () => {
    const root = report(results.slice(0, 1));
    const [file] = root.nested[0].nested;
    file.errors = ['edited'];
    file.nested[0].nested[0].success = false;
    expect(statuses(root)).toEqual(['plain fail', 'src/a.js.__error__ fail']);
  });

  test('keeps its ids and verdicts if another tool rewords the results', () => {
    const text = JSON.stringify(report(results.slice(0, 2)));
    const root = JSON.parse(text.replaceAll(/"result":"\w+"/g, '"result":"done"'));
    expect(statuses(root)).toEqual(['plain success', 'failed fail']);
  });
});

describe('a foreign document', () => {
  const script = (path, keys) => ({ file: { path }, ...keys });
  const directory = (path, nested, keys) => ({ file: { path, dir: true }, nested, ...keys });

  test("gives one result for each script in a runner's tree", () => {
    const tree = directory('.', [
      directory('./db', [script('./db/a.rb', { success: true, nested: [{ success: true }] })]),
      directory('./empty'),
      directory('./locked', [], { errors: [{ id: 'denied' }] }),
      script('./silent.rb'),
      script('./silent.rb', { success: true }),
      script('./line\nbreak', { success: true }),
      { success: false },
    ]);
    expect(statuses({ success: true, ...tree })).toEqual([
      'db/a.rb success',
      'locked.__error__ fail',
      'silent.rb fail',
      'silent.rb~2 success',
      'line\\nbreak success',
      '#7 fail',
    ]);
  });

  test('keeps a failure that only the root states', () => {
    const tree = directory('.', [script('./a', { success: true })], { success: false });
    expect(statuses(tree)).toEqual(['a success', 'input.json.__error__ fail']);
  });

  test('is one test if it is one verdict, and names what failed in it', () => {
    expect(statuses({ success: true })).toEqual(['input.json success']);
    const error = { id: 'total', file: 'a.rb', line: 4, expected: [1] };
    const nested = [{ success: true }, { name: 'cart', nested: [{ errors: [error] }] }];
    expect(traceback({ success: true, nested })).toBe(
      '1 nested result failed:\n\ncart > #1\n  total: No message was given\n' +
        '    expected: [1]\n    in a.rb:4\n',
    );
  });

  test.for([
    [{}, '"success" is not set'],
    [{ success: null }, '"success" is not set'],
    [{ success: false, errors: [] }, '"success" is false'],
    [{ success: 'true' }, '"success" must be true or false, but is "true"'],
    [{ success: true, errors: 'oops' }, '"errors" must be an array, but is "oops"'],
    [{ success: true, errors: [null] }, 'error: null'],
    [{ success: true, nested: {} }, '"nested" must be an array, but is {}'],
    [{ success: true, nested: [3] }, 'A result must be an object, but is 3'],
    [{ success: true, nested: [{}] }, '"success" is not set'],
    [[], 'A result must be an object, but is []'],
  ])('fails %j', ([root, cause]) => {
    expect(statuses(root)).toEqual(['input.json fail']);
    expect(traceback(root)).toContain(cause);
  });

  test('is refused past 500 levels', () => {
    const deep = (levels) => JSON.parse(`${'{"nested":['.repeat(levels)}${']}'.repeat(levels)}`);
    expect(statuses(deep(250))).toEqual(['input.json fail']);
    expect(() => read(deep(251))).toThrow(/input.json .* 500 levels/);
    expect(() => read(deep(100_000))).toThrow(UsageError);
  });
});

test('whatever the keys hold, ids are unique and no failure is lost', () => {
  const junk = fc.jsonValue({ maxDepth: 1 });
  const or = (...values) => fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...values) }, junk);
  const { node } = fc.letrec((tie) => ({
    node: fc.record(
      {
        success: or(true, true, false),
        errors: or([], [], [{}]),
        file: or({ path: './a' }, { path: './a', dir: true }),
        id: or('a', 'a~2'),
        result: or('PASS', 'FAIL'),
        job_id: or('job'),
        run_stats: or({}),
        ...Object.fromEntries(
          ['name', 'place', 'tags', 'start', 'additional', 'script_keys'].map((x) => [x, junk]),
        ),
        nested: fc.oneof({ maxDepth: 3 }, junk, fc.array(tie('node'), { maxLength: 3 })),
      },
      { requiredKeys: [] },
    ),
  }));
  const statesFailure = (x) =>
    x?.success === false ||
    x?.errors?.length > 0 ||
    (Array.isArray(x?.nested) && x.nested.some(statesFailure));

  const holds = (root) => {
    const results = read(root);
    expect(new Set(results.map(({ id }) => id)).size).toBe(results.length);
    if (statesFailure(root)) expect(report(results).success).toBe(false);
  };
  fc.assert(fc.property(node, holds), { seed: 5, numRuns: 500 });
});

test('a large report keeps every test in its place, in whatever order they came', () => {
  const results = Array.from({ length: 6000 }, (_, n) =>
    result(`é${n}`, { file: `${n % 7}.js`, titles: [`suite ${n % 100}`, `é${n}`], line: n + 1 }),
  );
  const places = (list) =>
    list.map(({ id, place }) => `${id} ${place.file}:${place.line} ${place.titles}`).sort();
  expect(places(read(report(results)))).toEqual(places(results));
});

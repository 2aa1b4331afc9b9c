import { describe, expect, test } from 'vitest';
import { latestResults } from '../../packages/reports/settle/latest.ts';
import { Shares } from '../../packages/reports/settle/shares.ts';
import { warn } from '../../shared/process/files.ts';
import { spyOnWarn } from '../support/spy-on-warn.js';
import { finished, result } from './streams.js';

spyOnWarn();

const failure = (title, text, fields) =>
  result(title, 'fail', { files: { traceback: text }, ...fields });
const shard = (index, count = 2) => ({ shard: { index, count } });

describe('--latest', () => {
  async function merged(...runs) {
    const inputs = runs.map((results) => ({ read: () => [finished(...results)] }));
    const all = [];
    for await (const events of latestResults(inputs)) all.push(...events.map(({ test }) => test));
    return all;
  }
  const brief = (results) =>
    results.map((x) => `${x.place.titles} ${x.status}${x.flaky ? ' flaky' : ''}`);

  test('makes attempts of earlier results, and keeps their errors and the first times', async () => {
    const timings = (duration) => [{ file: 'a.test.js', duration }];
    const first = result('t', 'fail', {
      files: { 'traceback-attempt-1': 'one', traceback: 'two', stdout: 'said' },
      attempts: [{ status: 'fail' }],
      tags: ['worker-3', 'timeout'],
      ...shard(1),
    });
    const last = result('t', 'success', {
      files: { 'traceback-attempt-1': 'four' },
      attempts: [{ status: 'fail' }],
      timings: timings(5),
    });
    const other = result('other', 'success', { timings: timings(900), ...shard(1) });
    const results = await merged([first, other], [failure('t', 'three')], [last]);

    expect(brief(results)).toEqual(['t success flaky', 'other success']);
    const [t] = results;
    expect(
      t.attachments.map(({ name, attempt, text }) => `${name}-attempt-${attempt} ${text}`),
    ).toEqual([
      'traceback-attempt-1 one',
      'traceback-attempt-2 two',
      'stdout-attempt-2 said',
      'traceback-attempt-3 three',
      'traceback-attempt-4 four',
    ]);
    expect(t.attempts.map(({ lane }) => lane)).toEqual([
      'worker-3',
      'worker-3',
      undefined,
      undefined,
    ]);
    expect([t.tags, t.shard]).toEqual([['worker-0'], first.shard]);
    expect(results.flatMap((x) => x.timings ?? [])).toEqual(timings(900));
  });

  const notRun = result('t', 'skip', { tags: ['not-run'] });
  const [pass, fail] = [result('t'), failure('t', 'why')];
  test.for([
    ['a pass that fails later', [[pass], [fail]], ['t fail']],
    ['a pass that passes again', [[pass], [pass]], ['t success']],
    ['a test that is reached later', [[notRun], [pass]], ['t success']],
    ['a failure that is not reached again', [[fail], [notRun]], ['t fail']],
    ['a failure that is skipped', [[fail], [result('t', 'skip')]], ['t fail']],
    ['two results in one input', [[fail, pass]], ['t fail', 't success']],
    [
      'two shards',
      [[{ ...fail, ...shard(1) }], [{ ...pass, ...shard(2) }]],
      ['t fail', 't success'],
    ],
    [
      'a shard that ran again',
      [[{ ...fail, ...shard(1) }], [{ ...pass, ...shard(1) }]],
      ['t success flaky'],
    ],
    [
      'two browsers',
      [[{ ...fail, route: 'a' }], [{ ...pass, route: 'b' }]],
      ['t fail', 't success'],
    ],
    ['a silent rerun', [[failure('__error__', 'hook')], [pass]], ['__error__ fail', 't success']],
    [
      'a healed scope',
      [[failure('__error__', 'hook')], [result('__error__')]],
      ['__error__ success flaky'],
    ],
  ])('judges %s', async ([, inputs, expected]) => {
    expect(brief(await merged(...inputs))).toEqual(expected);
  });
});

describe('shards and parts', () => {
  const part = (index, plan, count = 2) => ({ part: { index, count, plan } });
  const inPackage = (prefix, fields) => ({ place: { prefix }, ...fields });
  function judge(complete, labels) {
    warn.mockClear();
    const shares = new Shares();
    shares.note(finished(...labels.map((fields) => result('t', 'success', fields))));
    shares.endInput();
    return shares.judge(complete)?.text;
  }

  test.for([
    ['no shards', [{}]],
    ['all shards, one twice', [shard(2), shard(1), shard(2)]],
    ['two whole plans', [part(1, 'a'), part(2, 'a'), part(1, 'b'), part(2, 'b')]],
    [
      "packages, and one part's own entry",
      [
        inPackage('p', part(1, 'a')),
        inPackage('p', part(2, 'a')),
        { id: 'run.__error__', place: { file: undefined }, ...part(2, 'a') },
      ],
    ],
  ])('are complete with %s', ([, labels]) => {
    expect(judge(true, labels)).toBeUndefined();
    expect(warn).not.toHaveBeenCalled();
  });

  test.for([
    ['shards 2, 4 of 4 are missing', [shard(1, 4), shard(3, 4)]],
    ['part 1 of 2 is missing', [part(2, 'a'), {}]],
    [
      'shard 2 of 2 in q is missing',
      [1, 2].map((n) => inPackage('p', shard(n))).concat(inPackage('q', shard(1))),
    ],
    ['and 999999979 more of 1000000000', [shard(1, 1e9)]],
  ])('warn, or fail if they must be complete, when %s', ([words, labels]) => {
    expect(judge(true, labels)).toContain(words);
    expect(judge(false, labels)).toBeUndefined();
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(words));
  });

  test('always fail if their plans differ', () => {
    expect(judge(false, [part(1, 'a'), part(2, 'b')])).toContain('different timings');
    expect(judge(false, [part(1, 'a'), part(2, 'a', 3)])).toContain('part 2 of 3: plan a');
  });
});

// What the core makes of the things that adapters tell it.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConsoleOutput } from '../../shared/model/console-output.js';
import { Project } from '../support/project.js';
import { recordedRun } from './recorded-run.js';

const A = { file: 'a.js', titles: ['s', 'a'] };
const PASSED = { outcome: 'passed' };
const PNG = { name: 'shot', contentType: 'image/png', body: Buffer.alloc(300, 0xb3) };

function oneTest(options, script, setup) {
  const play = (run) => {
    const test = run.declare(A);
    script(test);
    if (!test.settled) test.finish(PASSED);
  };
  return recordedRun(options, play, setup)[0];
}

describe('outcomes', () => {
  test('an unexpected pass can be reported as uxsuccess', () => {
    const finish = (test) => test.finish({ outcome: 'unexpected-pass' });
    expect(oneTest({}, finish).status).toBe('fail');
    expect(oneTest({ unexpectedPass: 'uxsuccess' }, finish).status).toBe('uxsuccess');
  });

  test.for([
    ['passed', true],
    ['skipped', true],
    ['failed', false],
    ['not-run', false],
  ])('a failure that is followed by %s is flaky: %s', ([outcome, flaky]) => {
    const result = oneTest({}, (test) => test.finish({ outcome: 'failed' }, { outcome }));
    expect(result.flaky ?? false).toBe(flaky);
  });

  test("a prefix starts every id, and the run's own is selected with or without it", () => {
    const idsOf = (play, ids) =>
      recordedRun({ prefix: 'api' }, play, { ids }).map(({ id, status }) => `${id} ${status}`);
    const fails = (run) => [{ file: 'a.js' }, {}].forEach((scope) => run.fail('no', scope));
    expect(idsOf(fails)).toEqual(['api.a.js.__error__ fail', 'api.demo.__error__ fail']);
    for (const id of ['api.demo.__error__', 'demo.__error__']) {
      expect(idsOf((run) => run.declare(A).finish(PASSED), [id])).toEqual([
        'api.a.js.s.a success',
        `${id} success`,
      ]);
    }
  });

  test('a run that the framework fails gets a failure, unless it has one', () => {
    const ids = (outcome) =>
      recordedRun({}, (run) => {
        run.declare(A).finish({ outcome });
        run.end({ failure: 'it failed' });
      }).map(({ id }) => id);
    expect(ids('passed')).toEqual(['a.js.s.a', 'demo.__error__']);
    expect(ids('failed')).toEqual(['a.js.s.a']);
  });

  test('one entry holds the errors of a scope, each once, and nothing follows it', () => {
    const results = recordedRun({}, (run) => {
      for (const error of ['one', 'two', 'one']) run.fail(error, { file: 'a.js' });
      run.endFile({ file: 'a.js' });
      for (const error of ['two', 'late']) run.fail(error, { file: 'a.js' });
    });
    expect(results.map(({ id, text }) => [id, text.traceback])).toEqual([
      ['a.js.__error__', 'one\n\ntwo\n'],
      ['demo.__error__', 'In a.js.__error__:\nlate\n'],
    ]);
  });

  test('a storm of errors is counted, not kept', () => {
    const [{ errors, text }] = recordedRun({}, (run) => {
      for (let n = 0; n < 20_000; n++) run.fail(`error ${n}`);
    });
    expect(errors).toHaveLength(101);
    expect(text.traceback).toMatch(/^error 0\n[^]*error 99\n\n19900 more errors are left out\n$/);
  });

  test('times from fake clocks are not believed', () => {
    const { start, stop } = oneTest({}, (test) =>
      test.finish({ ...PASSED, start: 0, duration: -5 }),
    );
    expect(Math.abs(start - Date.now())).toBeLessThan(60_000);
    expect(stop).toBeGreaterThanOrEqual(start);
  });
});

describe('lanes', () => {
  const lanes = (options) =>
    recordedRun(options, (run) => {
      const finish = (file) => {
        run.declare({ file, titles: ['t'] }).finish(PASSED);
        run.endFile({ file });
      };
      for (const file of ['a', 'b']) run.beginFile({ file });
      finish('b');
      run.beginFile({ file: 'c' });
      ['a', 'c'].forEach(finish);
    }).map(({ tags }) => tags.join());

  test('differ for files that run at once, and are used again', () => {
    expect(lanes({})).toEqual(['worker-0', 'worker-1', 'worker-0']);
  });

  test("give way to the user's own, or to none", () => {
    expect(lanes({ tags: ['worker-7'] })).toEqual(Array(3).fill('worker-7'));
    expect(lanes({ workerTags: false })).toEqual(['', '', '']);
  });
});

describe('attachments', () => {
  test('get names that every consumer can tell apart', () => {
    const names = ['log: one', 'log_one', '日本', 'traceback', 'x', 'x'];
    const { text } = oneTest({}, (test) =>
      names.forEach((name) => test.attach({ name, body: '.' })),
    );
    expect(Object.keys(text)).toEqual([
      ...['log_ one', 'log_one-2', 'attachment', 'attached-traceback', 'x', 'x-2'],
    ]);
  });

  test('that are not text are linked, embedded or dropped', () => {
    const project = new Project();
    const attached = (options) =>
      oneTest(options, (test) => test.attach(PNG), { root: project.dir }).attachments;

    expect(project.bytes(attached({})[0].text)).toEqual(PNG.body);
    expect(attached({ attachments: 'embed' })).toEqual([
      { name: 'shot', mimeType: 'image/png', bytes: PNG.body },
    ]);
    expect(attached({ attachments: 'embed', maxAttachmentBytes: 256 })).toEqual(attached({}));
    expect(attached({ attachments: 'none' })).toEqual([]);
  });

  test('that cannot be read say why', () => {
    const attach = (test) => test.attach({ name: 'log', contentType: 'text/plain', path: 'gone' });
    expect(oneTest({}, attach).text.log).toMatch(/could not be kept.*ENOENT/);
  });

  test('of text keep their head and tail, in whole characters', () => {
    const pieces = fc.array(fc.string({ unit: fc.constantFrom('a', 'é', '日', '😀') }), {
      size: 'large',
    });
    const property = fc.property(pieces, fc.integer({ min: 256, max: 400 }), (chunks, limit) => {
      const output = new ConsoleOutput(limit);
      const whole = Buffer.from(chunks.join(''));
      for (let at = 0; at < whole.length; at += 7) output.append(whole.subarray(at, at + 7));

      const kept = String(output);
      const [head, omitted = 0, tail = ''] = kept.split(
        /\n\[\.\.\. (\d+) bytes omitted \.\.\.\]\n/,
      );
      expect(Buffer.byteLength(kept)).toBeLessThanOrEqual(limit);
      expect(String(whole).startsWith(head) && String(whole).endsWith(tail)).toBe(true);
      expect(Buffer.byteLength(head + tail) + Number(omitted)).toBe(whole.length);
    });
    fc.assert(property, { seed: 2026 });
  });
});

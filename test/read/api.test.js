// testwire/reports, as it is built.
import { describe, expect, test } from 'vitest';
import { readReport } from '../../dist/reports.js';
import { Project } from '../support/project.js';
import { finished, packets, result, RUN, stream } from './streams.js';

const project = new Project({
  run: RUN,
  failed: packets('c.t', 'fail'),
  'rerun.xml': '<testsuite><testcase classname="c" name="t"/></testsuite>',
  'cut.tap': '1..2\nok 1\n',
  'skipped.tap': '1..1\nok 1 # SKIP\n',
  half: stream(finished(result('a', 'success', { shard: { index: 1, count: 2 } }))),
  prose: 'no results',
});

describe.concurrent('the verdict is that of show', () => {
  test.for([
    ['failed rerun.xml', {}, 'failed'],
    ['failed rerun.xml', { latest: true }, 'passed'],
    ['half', { complete: true }, 'failed'],
    ['cut.tap', {}, 'failed'],
    ['skipped.tap', {}, 'skipped'],
  ])('for %s', async ([names, options, verdict]) => {
    const files = names.split(' ').map((name) => project.path(name));
    const flags = Object.keys(options).map((name) => `--${name}`);
    const { stdout } = await project.testwire(['show', ...flags, ...files]);
    expect(stdout).toContain(` ${verdict.slice(0, 4).toUpperCase()} `);
    expect(await readReport(files, options).verdict()).toBe(verdict);
  });
});

test('a loop that stops early leaves the verdict whole, and cannot change a result', async () => {
  const report = readReport(project.path('run'));
  for await (const first of report) {
    expect(Object.keys(first)).toEqual(['id', 'status', 'tags', 'start', 'stop', 'attachments']);
    expect(() => first.tags.push('x')).toThrow(TypeError);
    break;
  }
  expect(await report.verdict()).toBe('failed');
});

test('input that cannot be read throws', async () => {
  expect(() => readReport([])).toThrow('at least one file');
  expect(() => readReport(project.path('absent'))).toThrow('no such file');
  await expect(readReport(project.path('prose')).verdict()).rejects.toThrow('it is not subunit');
});

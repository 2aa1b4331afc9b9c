// What --timings and --rerun take from the reports that they are given.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { hidesTests, readUnsettled } from '../../packages/reports/settle/unsettled.js';
import { readTimings } from '../../packages/reports/read/timings.js';
import { openReport } from '../../packages/views/formats.js';
import { Project } from '../support/project.js';

function report(...results) {
  const file = new Project().path('r.subunit');
  const sink = openReport('subunit', file, '');
  const defaults = { status: 'success', tags: [], start: 1000, stop: 1010, attachments: [] };
  sink.write(results.map((x) => ({ type: 'finished', test: { ...defaults, ...x } })));
  sink.end();
  return file;
}

const timed = (file, duration, project, prefix) => ({
  id: `${project}.${file}`,
  place: { prefix, project, file, titles: ['t'] },
  timings: duration && [{ project, file, duration }],
});

test('a later time replaces an earlier one, projects add up, and tests stand in for a file', async () => {
  const first = report(timed('a', 500, 'p'), timed('a', 70, 'q'), timed('b'), timed('b'));
  const second = report(timed('a', 100, 'p'), timed('a', 5, 'p', 'web'), {
    ...timed('c'),
    status: 'skip',
    detail: 'not-run',
  });
  expect(Object.fromEntries(await readTimings([first, second]))).toEqual({
    '\0a': 170,
    '\0b': 20,
    'web\0a': 5,
  });
});

test('only a later report that shows an id passing settles it, in either spelling', async () => {
  const fail = (id) => ({ id, status: 'fail' });
  const notRun = (id) => ({ id, status: 'skip', detail: 'not-run' });
  const skip = (id) => ({ id, status: 'skip' });
  const first = report(
    ...[fail('é'), fail('twice'), { id: 'twice' }, fail('skipped later'), fail('unreached later')],
    ...[notRun('unreached'), notRun('reached'), skip('skipped'), { id: 'breaks later' }],
  );
  const second = report(
    ...[{ id: '\\u00e9' }, skip('skipped later'), notRun('unreached later'), skip('reached')],
    fail('breaks later'),
  );
  const unsettled = await readUnsettled([first, second]);
  expect(unsettled.map(({ id, status }) => `${id}: ${status}`)).toEqual([
    'twice: fail',
    'skipped later: fail',
    'unreached later: fail',
    'unreached: skip',
    'breaks later: fail',
  ]);
});

test("damage and a run's own failure hide tests, and a suite's does not", async () => {
  const file = report(
    { id: 'jest.__error__', status: 'fail', entry: 'run' },
    { id: 'web.checks.__error__', status: 'fail', entry: 'run', place: { prefix: 'web' } },
    {
      id: 'mocha.__error__',
      status: 'fail',
      entry: 'scope',
      place: { titles: ['mocha', '__error__'] },
    },
    { id: 'a.js.__error__', status: 'fail', entry: 'scope' },
    { id: 'cut off' },
  );
  fs.truncateSync(file, fs.statSync(file).size - 3);
  const hiding = (await readUnsettled([file])).filter(hidesTests).map(({ id }) => id);
  expect(hiding).toEqual(['jest.__error__', 'web.checks.__error__', `${file}.__error__`]);
});

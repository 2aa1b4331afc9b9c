// What --timings and --rerun take from the reports that they are given.
import { expect, test } from 'vitest';
import { readUnsettled } from '../../packages/reports/settle/read-unsettled.js';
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
  expect(Object.fromEntries((await readTimings([first, second])).files)).toEqual({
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
  expect(unsettled.results.map(({ id, status }) => `${id}: ${status}`)).toEqual([
    'twice: fail',
    'skipped later: fail',
    'unreached later: fail',
    'unreached: skip',
    'breaks later: fail',
  ]);
});

test.for([
  [{ id: 'jest.__error__', entry: 'run' }, true],
  [{ id: 'web.checks.__error__', entry: 'run', place: { prefix: 'web' } }, true],
  [{ id: 'r.subunit.__error__', entry: 'damage' }, true],
  [{ id: 'mocha.__error__', entry: 'scope', place: { titles: ['mocha', '__error__'] } }, false],
  [{ id: 'a.js.__error__', entry: 'scope' }, false],
])('without an account, the failure %j makes everything run again: %s', async ([fields, all]) => {
  const unsettled = await readUnsettled([report({ status: 'fail', ...fields })]);
  const { request } = unsettled.plan({ withNeighbours: false, without: [] });
  expect(request.heard).toEqual(all ? [] : undefined);
});

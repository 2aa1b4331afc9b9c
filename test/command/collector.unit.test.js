// What the command makes of several runs, and what it reads and says on the side.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { LongRunners } from '../../packages/cli/commands/long-runners.ts';
import { ResultCollector } from '../../packages/cli/supervise/collector.ts';
import { readKnownList } from '../../packages/reports/read/known-list.ts';
import { runFailure, unfinishedRun } from '../../shared/model/unfinished.ts';
import { warn } from '../../shared/process/files.ts';
import { Project } from '../support/project.js';
import { spyOnWarn } from '../support/spy-on-warn.js';

spyOnWarn();

const entry = (id) => ({ id, tags: [], start: 1 });

/** Each of `runs` is the messages of one Jest between its opening and its end. */
function collect(...runs) {
  const results = [];
  const write = (events) =>
    results.push(...events.filter((x) => x.type === 'finished').map((x) => x.test));
  const unfinished = unfinishedRun(entry('run.__error__'));
  const collector = new ResultCollector({ write }, { name: 'run', mode: 'select', unfinished });
  const opened = { type: 'opened', unfinished: unfinishedRun(entry('jest.__error__')) };
  runs.forEach((messages, at) =>
    collector.receive([opened, ...messages, { type: 'end' }], `${at}`),
  );
  const exit = { code: 0, lastOutput: '', replayed: [], notes: [] };
  collector.endRuns(exit);
  collector.finish(exit);
  return { results, collector };
}

test('an id is unknown only if no run knows it', () => {
  const unknown = (...ids) => [{ type: 'unknown', ids }];
  expect(collect(unknown('a', 'b'), unknown('b', 'c')).collector.unknown.ids).toEqual(['b']);
});

test.for([
  ['fail', 'success'],
  ['success', 'fail'],
])('two runs with one entry fail together: %s, then %s', (statuses) => {
  const ending = (status) => [
    {
      type: 'event',
      event: { type: 'finished', test: { ...runFailure(entry('jest.__error__'), 'why'), status } },
    },
  ];
  expect(collect(...statuses.map(ending)).results.map(({ status }) => status)).toEqual(['fail']);
});

test('a test that runs on is named after a minute, and again as that time doubles', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const watcher = new LongRunners();
  watcher.write([
    { type: 'started', test: { id: 'quick' } },
    { type: 'drafted', test: { id: 'slow', detail: 'interrupted' } },
  ]);
  vi.advanceTimersByTime(59_000);
  watcher.write([{ type: 'finished', test: { id: 'quick' } }]);
  vi.advanceTimersByTime(400_000);
  watcher.end();
  expect(warn.mock.calls.flat()).toEqual(
    ['1 minute', '2 minutes', '4 minutes'].map((time) => `"slow" has been running for ${time}`),
  );
});

describe('a list of known failures', () => {
  const read = (content) => readKnownList(new Project({ known: content }).path('known'));
  const LIST = 'first\n# Down é,\n# until 2027-03-01.\n\n a \n#b\n# until it is mended\nc';

  test.for([
    ['UTF-8', LIST],
    ['UTF-16 with CRLF', Buffer.from(`\ufeff${LIST.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['Latin-1 with CR', Buffer.from(LIST.replaceAll('\n', '\r'), 'latin1')],
  ])('gives each id the reason above it, in %s', ([, content]) => {
    const down = { reason: 'Down é, until 2027-03-01.', until: '2027-03-01' };
    expect(read(content)).toEqual([
      { id: 'first' },
      { id: 'a', ...down },
      { id: '#b', ...down },
      { id: 'c', reason: 'until it is mended' },
    ]);
  });

  test.for(['2027-02-30', '2027-3-1', '01.03.2027', '3/1/27', 'March 1'])(
    'refuses "until %s"',
    (date) => {
      expect(() => read(`a\r\n\r\n# until ${date}`)).toThrow(/line 3 of .*no date like 2027-03-01/);
    },
  );
});

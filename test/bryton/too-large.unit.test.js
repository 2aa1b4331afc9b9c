// With small limits, since a report past the real ones takes hundreds of megabytes.
import { expect, test, vi } from 'vitest';
import * as jsonLimits from '../../shared/bryton/limits.ts';
import { warn } from '../../shared/process/files.ts';
import { BrytonReport } from '../../shared/sinks/bryton-report.ts';
import * as subunitLimits from '../../shared/subunit/limits.ts';
import { Project } from '../support/project.js';
import { spyOnWarn } from '../support/spy-on-warn.js';

spyOnWarn();

const TOO_LARGE = [[expect.stringContaining('too large for "testwire show"')]];

test.for([
  ['is silent about commas in text', 1, ','.repeat(1000), []],
  ['warns of too many values', 100, 'short', TOO_LARGE],
  ['warns of too many bytes', 1, 'é'.repeat(20_000), TOO_LARGE],
])('a Bryton report is written whole, and %s', ([, count, text, warnings]) => {
  vi.spyOn(jsonLimits, 'MAX_JSON_VALUES', 'get').mockReturnValue(200);
  vi.spyOn(subunitLimits, 'MAX_HELD_BYTES', 'get').mockReturnValue(100_000);

  const project = new Project();
  const report = new BrytonReport(project.path('report.json'));
  for (let n = 0; n < count; n++) {
    const attachments = [{ name: 'stdout', text }];
    const result = { id: `test ${n}`, status: 'success', tags: [], attachments };
    report.write([{ type: 'finished', test: result }]);
  }
  report.end();

  expect(warn.mock.calls).toEqual(warnings);
  const written = JSON.stringify(project.json('report.json'));
  expect(written.split(text)).toHaveLength(count + 1);
});

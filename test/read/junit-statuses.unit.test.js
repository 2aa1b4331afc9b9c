import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { JunitReport } from '../../packages/views/junit/report.ts';
import { finished, result, written } from './streams.js';

test.each([
  ['success', [], '0'],
  ['xfail', [], '0'],
  ['skip', ['skipped'], '0'],
  ['fail', ['failure'], '1'],
  ['uxsuccess', ['failure'], '1'],
])('in JUnit XML, a test with the status %s holds %j', (status, elements, failures) => {
  const xml = written((to) => new JunitReport(to), finished(result('t', status))).toString();
  const { document } = new JSDOM(xml, { contentType: 'text/xml' }).window;
  const outcomes = document.querySelectorAll('testcase > :is(failure, error, skipped)');
  expect([...outcomes].map(({ tagName }) => tagName)).toEqual(elements);
  for (const suite of ['testsuites', 'testsuite']) {
    expect(document.querySelector(suite).getAttribute('failures')).toBe(failures);
  }
});

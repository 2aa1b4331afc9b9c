// Create React App, which has Jest 27 and lets nobody else start it.
import { expect, test } from 'vitest';
import { mark, takeMarks, wrap } from '../support/jest-project.js';
import { Project } from '../support/project.js';

// It would watch, but not for a listing or a selection.
const COMMAND = ['react-scripts', 'test'];
const id = (title) => `src/app.test.js.app.${title}`;

test('react-scripts reports, lists and selects', async () => {
  const project = new Project({
    'src/app.test.js': `
      describe('app', () => {
        it('renders', () => { ${mark('renders')} expect(<p />).toHaveProperty('type', 'p'); });
        it('counts', () => { expect(1 + 1).toBe(3); });
        it.skip('waits', () => {});
        it.concurrent('first', async () => { ${mark('first')} });
        it.concurrent('second', async () => { ${mark('second')} });
      });`,
    'src/other.test.js': `it('other', () => {});`,
  });
  const outcomes = {
    [id('renders')]: 'success',
    [id('counts')]: 'fail',
    [id('waits')]: 'skip',
    [id('first')]: 'success',
    [id('second')]: 'success',
    'src/other.test.js.other': 'success',
  };

  const { code, stderr } = await project.run([
    ...COMMAND,
    '--watchAll=false',
    '--reporters=testwire/jest',
  ]);
  expect(code, stderr).toBe(1);
  const plain = await project.subunit('jest.subunit');
  expect(plain.outcomes).toEqual(outcomes);
  expect(plain.failureText).toMatch(/> 4 \|.*1 \+ 1/);
  expect(takeMarks(project)).toEqual(['first', 'renders', 'second']);

  // This Jest starts a concurrent test as soon as it is declared.
  const listing = await wrap(project, ['--list'], undefined, COMMAND);
  expect(listing.report.listed.sort(), listing.stderr).toEqual(Object.keys(outcomes).sort());
  expect([listing.code, takeMarks(project)]).toEqual([0, []]);

  const { report } = await wrap(project, [], [id('counts'), id('second')], COMMAND);
  expect(report.outcomes).toEqual({ [id('counts')]: 'fail', [id('second')]: 'success' });
  expect(takeMarks(project)).toEqual(['second']);
});

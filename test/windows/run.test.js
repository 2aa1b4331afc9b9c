// `testwire run`, through the batch files by which Windows starts npm and what it installs.
import { expect, test } from 'vitest';
import { readSubunit } from '../support/read-subunit.js';
import { WindowsProject, wine } from './windows-project.js';

test.concurrent('hears the runs below npm, and names the test in which one died', async () => {
  const project = new WindowsProject({
    'package.json': JSON.stringify({
      scripts: { test: 'mocha a.js & set NODE_OPTIONS=--no-warnings&& mocha b.js & exit 0' },
    }),
    'a.js': `it('dies', () => { process.kill(process.pid); });`,
    'b.js': `it('passes', () => {});`,
  });
  const { code, stderr } = await project.testwire(['run', '--out', 'out', '--', 'npm', 'test']);
  expect((await project.subunit('out')).outcomes, stderr).toEqual({
    'a.js.dies': 'fail interrupted',
    'b.js.passes': 'success',
    'mocha.__error__': 'fail outside-test',
  });
  expect(code).toBe(1);
});

test.concurrent('selects, and gives a batch file its arguments as they are', async () => {
  const words = ['two words', 'a&b', '(x|y)', '', 'C:\\a b\\', '^$', 'say "hi"'];
  // Wine expands a batch file's `%*` twice, so there a percent sign is lost, whoever calls the file.
  if (!wine) words.push('100%', '%PATH%');
  const project = new WindowsProject({
    'test/a.js': `it('one', () => {}); it('two', () => {
      require('fs').writeFileSync('argv.json', JSON.stringify(process.argv));
    });`,
    ids: 'test/a.js.two',
  });
  const mocha = ['mocha', ...words.flatMap((word) => ['--word', word])];
  const { bytes, stderr } = await project.testwire(['run', '--load-list', 'ids', '--', ...mocha]);
  expect((await readSubunit(bytes)).outcomes, stderr).toEqual({ 'test/a.js.two': 'success' });
  expect(project.json('argv.json').slice(2)).toEqual(mocha.slice(1));
});

test.concurrent('names a command that does not exist', async () => {
  const { bytes, code } = await new WindowsProject().testwire(['run', '--', 'no-such-command']);
  expect((await readSubunit(bytes)).failureText).toContain('no-such-command');
  expect(code).toBe(2);
});

// What the command does whatever the framework: flags, exit statuses, id lists and init.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readIdList } from '../../packages/reports/read/id-list.js';
import manifest from '../../package.json';
import { isAlive, Project, waitFor } from '../support/project.js';
import { readBryton } from '../support/read-bryton.js';
import { readSubunit } from '../support/read-subunit.js';

const SUITE = {
  'test/a.js': `it('a b', () => {}); it('fails', () => { throw new Error('boom'); });`,
};

describe.concurrent('the command', () => {
  test('has help with examples, and a version', async () => {
    const project = new Project();
    expect((await project.testwire(['--help'])).stdout).toMatch(/Examples:\n {2}testwire run/);
    expect((await project.testwire(['--version'])).stdout).toBe(`${manifest.version}\n`);
  });

  test.for([
    [['moca'], /unknown command 'moca'[^]*mocha/],
    [['mocha', '--format', 'xml'], /choices are subunit, subunit1, bryton, text/],
    [['mocha', '--load-list', 'gone'], /cannot read the --load-list file: ENOENT/],
    [['mocha', '--normalize', 'gone.js'], /"normalize" names .*gone\.js, which did not load/],
    [['mocha', '--out', 'test'], /cannot write the report to .*test: EISDIR/],
    [['mocha', '-m', 'subunit.run', 'x'], /Pass a filter to "stestr run" instead/],
    [['mocha', '--list', '--normalize', 'gone.js'], /^testwire: the option "normalize"[^\n]*\n/],
    [['mocha', '--split', '3/2'], /from 1\/4 to 4\/4/],
    [['mocha', '--timings', 'a.subunit'], /only with --split/],
    [['mocha', '--rerun', 'a.subunit', 'b.subunit'], /Repeat the flag for b\.subunit/],
    [['init'], /found no test framework\. Name one/],
  ])('%j exits with 2 and says why', async ([args, message]) => {
    const { code, stderr } = await new Project(SUITE).testwire(args);
    expect(stderr).toMatch(message);
    expect(code).toBe(2);
  });

  test('says how to install a missing framework, in the stream too', async () => {
    const project = new Project();
    const { code, stderr, bytes } = await project.testwire(['mocha'], {
      cwd: '/',
      env: { NODE_PATH: '' },
    });
    expect(stderr).toContain('npm install --save-dev mocha');
    expect((await readSubunit(bytes)).failureText).toContain('mocha is not installed');
    expect(code).toBe(2);
  });

  test('exits with 1 on a failure, unless a reader of the pipe takes the verdict', async () => {
    const project = new Project(SUITE);
    const status = async (line) => (await project.run(['sh', '-c', `testwire mocha ${line}`])).code;
    const lines = [
      '',
      '--format bryton',
      '--exit-code',
      '> file',
      '--out {shard}.subunit',
      '--format text',
    ];
    expect(await Promise.all(lines.map(status))).toEqual([0, 0, 1, 1, 1, 1]);
    expect((await project.subunit('1.subunit')).tests[0].lane).toBe('worker-0');
  });

  test('shows the failures, the totals and the name of a file that it writes', async () => {
    const project = new Project(SUITE);
    const args = ['mocha', '--out', 'r.xml', '--prefix', '[web]', '--brackets', 'braces'];
    const { stdout, stderr } = await project.testwire(args);
    expect(stderr).toContain('r.xml will hold subunit, though its name suggests "--format junit"');
    expect(stderr).toMatch(/Error: boom[^]*1 failed, 1 passed[^]*the report is in r\.xml\n$/);
    expect([stdout, stderr.match(/Error: boom/g).length]).toEqual(['', 1]);
    expect((await project.subunit('r.xml')).tests[0].id).toBe('{web}.test/a.js.a b');
  });

  test('does not repeat in full a failure that another reporter has printed', async () => {
    const { stderr } = await new Project(SUITE).testwire(['mocha', '--out', 'r', '-R', 'dot']);
    expect(stderr.match(/at Context/g)).toHaveLength(1);
    expect(stderr).toMatch(/1 failing[^]*test\/a\.js:1[^]*Error: boom[^]*1 failed, 1 passed/);
  });

  test('takes its own flags, and passes on the rest', async () => {
    const args = [
      'mocha',
      '--grep',
      'a b',
      '--slug',
      '--format=bryton',
      '--separator',
      '/',
      '--',
      '--bail',
    ];
    const { stdout } = await new Project(SUITE).testwire(args);
    expect(Object.keys(readBryton(stdout).byId)).toEqual(['test/a.js/a_b']);
  });

  test('runs nothing for an empty list', async () => {
    const project = new Project({
      'test/a.js': `require('fs').writeFileSync('loaded', '');`,
      ids: '\n',
    });
    const { code, bytes } = await project.testwire(['mocha', '--load-list', 'ids']);
    const { tests, packets } = await readSubunit(bytes);
    expect([code, tests, project.has('loaded')]).toEqual([0, [], false]);
    expect(packets.map(({ id }) => id)).toEqual(['mocha.__no_tests__']);
  });

  test('adds the failures of a child that is killed', async () => {
    const source = `it('passes', () => {}); it('dies', () => { process.kill(process.pid, 'SIGKILL'); });`;
    const { bytes } = await new Project({ 'test/a.js': source }).testwire(['mocha']);
    const { outcomes, failureText } = await readSubunit(bytes);
    expect(Object.values(outcomes)).toEqual(['success', 'fail interrupted', 'fail outside-test']);
    expect(failureText).toContain('The run did not finish: the process was ended by SIGKILL');
  });

  test('leaves no process or file behind when it is killed itself', async () => {
    const source = `it('spins', () => {
      const { pid } = require('child_process').spawn('sleep', ['100']);
      require('fs').writeFileSync('tmp.json', JSON.stringify([process.pid, pid]));
      require('fs').renameSync('tmp.json', 'pids.json');
      for (const end = Date.now() + 100000; Date.now() < end; );
    });`;
    const project = new Project({ 'test/a.js': source });
    fs.mkdirSync(project.path('tmp'));
    const { child } = project.start(['testwire', 'mocha'], {
      env: { TMPDIR: project.path('tmp') },
    });
    await waitFor(() => project.has('pids.json'));
    expect(fs.readdirSync(project.path('tmp'))).toHaveLength(1);
    child.kill('SIGKILL');
    await waitFor(() => fs.readdirSync(project.path('tmp')).length === 0);
    await waitFor(() => !project.json('pids.json').some(isAlive));
  });
});

describe('a list of ids', () => {
  const text = 'a.é b\r\n\r\n  c  \r\na.é b';
  const read = (content) => readIdList(new Project({ ids: content }).path('ids'));

  test.for(
    Object.entries({
      'UTF-8': Buffer.from(text),
      'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
      'UTF-16LE': Buffer.from(text, 'utf16le'),
      'UTF-16LE with a mark': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'UTF-16BE with a mark': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      'Latin-1': Buffer.from(text, 'latin1'),
    }),
  )('may be in %s', ([, bytes]) => {
    expect(read(bytes)).toEqual(['a.é b', 'c']);
  });

  test('is not a subunit stream', () => {
    expect(() => read(Buffer.from('b329010c03666f6f08555f1b', 'hex'))).toThrow(/testwire ls/);
  });
});

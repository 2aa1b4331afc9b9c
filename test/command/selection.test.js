// `testwire <framework>`: the stream, --list and --load-list, on every framework.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { frameworks, idsFor, isSampled, projectFor, testFiles } from '../frameworks/index.js';
import { isAlive, waitFor } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';
import { HANGS } from '../scenarios/early-ends.js';

// A trace of what ran, which works in browsers too: every framework passes console output on.
const TRACE = `var trace = (what) => typeof process === 'undefined'
  ? console.log('<' + what + '>')
  : process.getBuiltinModule('node:fs').appendFileSync('trace', '<' + what + '>');`;

const SUCCESS_HEADER = /\xb3[\x2b\x2f][\x23\xa3]/;

const SUITE = {
  'a.test.js': `${TRACE} trace('load a');
    describe('s', () => {
      beforeAll(() => { trace('hook s'); });
      for (const title of ['add', 'add more', 'a+b (.*)', 'é 日本', 'two  spaces', 'two spaces']) {
        it(title, () => { trace(title); });
      }
      it.skip('skipped', () => {});
    });
    describe('t', () => {
      beforeAll(() => { trace('hook t'); });
      it('add', () => { trace('t add'); });
    });`,
  'b.test.js': `${TRACE} trace('load b'); it('other', () => { trace('other'); });`,
};

// `slug` makes two titles repeat, which Playwright would refuse if they were written alike.
const IDS = [
  ...['add', 'add_more', 'a+b_(.*)', 'é_日本', 'two_spaces', 'two_spaces~2', 'skipped'].map(
    (title) => `a.test.js.s.${title}`,
  ),
  'a.test.js.t.add',
  'b.test.js.other',
];

describe.each(frameworks.filter((x) => !x.reporterOnly))('testwire $name', (framework) => {
  const ids = (plain) => idsFor(framework, plain);

  async function drive(project, args, list) {
    fs.rmSync(project.path('trace'), { force: true });
    if (list) project.write({ 'ids.txt': list.join('\n') });
    const selection = list ? ['--load-list', 'ids.txt'] : [];
    const result = await project.testwire([framework.name, ...args, ...selection]);
    const trace = project.has('trace') ? project.read('trace') : result.stderr;
    const traced = [...new Set([...trace.matchAll(/<([^<>\n]+)>/g)].map(([, what]) => what))];
    const ran = traced.filter((what) => !what.startsWith('load') && what !== 'anonymous').sort();
    return { ...result, traced, ran, report: await readSubunit(result.bytes) };
  }

  test.concurrent('lists the ids of a full run and of the plain reporter', async () => {
    const project = projectFor(framework, SUITE, { options: { slug: true, tags: ['config'] } });
    project.write({ '.testr.conf': '' });
    const listing = await drive(project, ['--list']);
    expect(listing.report.listed.sort(), listing.stderr).toEqual(ids(IDS).sort());
    expect(listing).toMatchObject({ code: 0, ran: [], report: { tests: [] } });
    expect(listing.stderr.match(/--ascii/g)).toHaveLength(1);

    const { report } = await drive(project, ['--tag', 'flag']);
    expect(Object.keys(report.outcomes).sort()).toEqual(ids(IDS).sort());
    expect(report.tests[0].tags).toEqual(expect.arrayContaining(['config', 'flag']));
    expect(report.tests[0].lane).toBeUndefined();
    expect(project.has(`${framework.name}.subunit`)).toBe(false);

    await project.run(framework.command);
    expect((await project.subunit(`${framework.name}.subunit`)).outcomes).toEqual(report.outcomes);
  });

  test.concurrent('runs exactly the listed tests, with no reporter in the config', async () => {
    const project = projectFor(framework, SUITE, { options: null });
    const wanted = ['add', 'a+b_(.*)', 'two_spaces~2', 'é_日本'].map((x) => `a.test.js.s.${x}`);
    const list = [
      ...ids(wanted.slice(0, 3)),
      ids('a.test.js.s.\\u00e9_\\u65e5\\u672c'),
      'py.test_x',
    ];
    const { report, ran, traced, stderr, code } = await drive(project, ['--slug'], list);

    expect(report.outcomes, stderr).toEqual(
      ids(Object.fromEntries(wanted.map((x) => [x, 'success']))),
    );
    expect(ran).toEqual(['a+b (.*)', 'add', 'hook s', 'two spaces', 'é 日本']);
    if (!framework.inBrowser) expect(traced).not.toContain('load b');
    expect(stderr.match(/testwire: .*\n.*/g)).toEqual([expect.stringContaining('py.test_x')]);
    expect(code).toBe(0);
  });

  if (isSampled(framework)) return;

  test.concurrent('selects by the ids that a normalize function makes', async () => {
    const options = `{ normalize: (tokens) => [tokens.at(-1).toUpperCase()] }`;
    const project = projectFor(framework, SUITE, { options });
    const { report, ran, stderr } = await drive(project, [], ['ADD~2', 'OTHER']);
    expect(report.outcomes, stderr).toEqual({ 'ADD~2': 'success', OTHER: 'success' });
    expect(ran).toEqual(['hook t', 'other', 't add']);
  });

  test.concurrent('passes, with no outcome, if no id is known', async () => {
    const project = projectFor(framework, SUITE, { options: null });
    const { report, ran, stderr, code } = await drive(project, ['--exit-code'], ['py.test_x']);
    expect([code, report.outcomes, ran], stderr).toEqual([0, {}, []]);
    expect(stderr).toMatch(/testwire: no test was found .*\n {2}py\.test_x/);
  });

  test.concurrent(
    'names a broken file in a listing, and clears its id once it is fixed',
    async () => {
      const files = { ...SUITE, 'b.test.js': `throw new Error('load ' + 'boom');` };
      const project = projectFor(framework, files, { options: null });
      const listing = await drive(project, ['--list']);
      expect(listing.stderr).toMatch(/testwire: [^]*b\.test\.js/);
      expect(listing.stderr).toMatch(/testwire: [^]*load boom/);
      expect(listing).toMatchObject({ code: 2, report: { tests: [] } });

      project.write(testFiles(framework, SUITE));
      const { report, stderr } = await drive(project, [], [ids('b.test.js.__error__')]);
      const cleared = {
        'b.test.js.__error__': 'success outside-test',
        'b.test.js.other': 'success',
      };
      if (framework.inBrowser) expect(report.outcomes, stderr).toMatchObject(ids(cleared));
      else expect(report.outcomes, stderr).toEqual(cleared);
    },
  );

  test.concurrent('selects a test of a broken file, and says what hid it', async () => {
    const files = { ...SUITE, 'b.test.js': `throw new Error('load ' + 'boom');` };
    const project = projectFor(framework, files, { options: null });
    const { report, stderr } = await drive(project, [], [ids('b.test.js.other')]);
    const scope = ids('b.test.js.__error__');
    expect(report.outcomes, stderr).toEqual({ [scope]: 'fail outside-test' });
    expect(stderr).toContain(`The failure in "${scope}" may have hidden them`);
  });

  test.concurrent(
    'keeps what tests print out of the stream, and gives it to its test',
    async () => {
      const source = `
      it('prints', () => {
        console.log('to the ' + 'console');
        console.error('to the ' + 'errors');
        if (typeof process === 'undefined') return;
        process.getBuiltinModule('node:fs').writeSync(1, Buffer.from([0xb3, 0x29, 0x01]));
        process.getBuiltinModule('node:child_process').execSync('echo child > /dev/stdout || exit 1; (echo x >&3) 2>&- || true', { stdio: 'inherit' });
      });
      it('is quiet', () => {});`;
      const project = projectFor(framework, { 'a.test.js': source }, { options: null });
      const { report, stderr } = await drive(project, []);

      const { text } = report.byId[ids('a.test.js.prints')] ?? expect.fail(stderr);
      expect(text.stdout).toContain('to the console');
      expect(text.stderr).toContain('to the errors');
      expect(report.byId[ids('a.test.js.is quiet')].text).toEqual({});
    },
  );

  test.concurrent('streams live, passes on SIGTERM, and leaves nothing behind', async () => {
    const { beforeHanging = '' } = framework;
    const files = { 'a.test.js': `${beforeHanging} it('first', () => {}); it('hangs', ${HANGS});` };
    const project = projectFor(framework, files, { options: null });
    fs.mkdirSync(project.path('tmp'));
    const env = { TMPDIR: project.path('tmp') };
    const { child, result } = project.start(['testwire', framework.name], { env });
    let received = '';
    child.stdout.on('data', (chunk) => (received += chunk.toString('latin1')));
    await waitFor(() => SUCCESS_HEADER.test(received) && received.includes('hangs'));
    if (!framework.inBrowser) await waitFor(() => project.has('ready') && project.read('ready'));
    child.kill('SIGTERM');
    const { bytes, signal, stderr } = await result;

    const report = await readSubunit(bytes);
    expect(report.outcomes, stderr).toEqual(
      ids({
        'a.test.js.first': 'success',
        'a.test.js.hangs': 'fail interrupted',
        RUN: 'fail outside-test',
      }),
    );
    expect(report.failureText).toContain('SIGTERM');
    expect(signal).toBe('SIGTERM');
    expect(fs.readdirSync(project.path('tmp')).filter((x) => x.startsWith('testwire'))).toEqual([]);
    if (!framework.inBrowser) await waitFor(() => !isAlive(Number(project.read('ready'))));
  });
});

// What Vitest's users expect of any reporter, and the ways in which their projects start it.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BEFORE_3_2, VitestProject } from '../support/vitest-project.js';

const PASSES = { 'a.test.js': `it('passes', () => {});` };
const PASSED = { 'a.test.js.passes': 'success' };

describe.concurrent('the Vitest reporter', () => {
  // Vitest 3.0 does not say where a test or hook that timed out was declared.
  test.skipIf(BEFORE_3_2)(
    'shows the source of every kind of failure, once and from the root',
    async () => {
      const failures = {
        differs: `it('differs', () => { expect(1).toBe(2); });`,
        'throws text': `it('throws text', () => { throw 'text'; });`,
        'times out 1': `it('times out ' + 1, () => new Promise(() => {}), 5);`,
        'should fail': `it.fails('should fail', () => {});`,
        'counts wrong': `it('counts wrong', () => { expect.assertions(1); });`,
        exits: `it('exits', () => { process.exit(0); });`,
        'slow hook.one': `describe('slow hook', () => { beforeEach(() => new Promise(() => {}), 5); it('one', () => {}); });`,
        'setup.__error__': `describe('setup', () => { beforeAll(() => { throw new Error('x'); }); it('two', () => {}); });`,
        'odd setup.__error__': `describe('odd setup', () => { beforeAll(() => { throw 'text'; }); it('three', () => {}); });`,
      };
      const project = new VitestProject({
        'a.test.js': Object.values(failures).join('\n'),
        'b.test.ts': `it('parses', () => {});\nconst n: = 1;`,
        'c.test.js': `it('rejects', async () => {\nPromise.reject(new Error('stray'));\nawait new Promise((go) => setTimeout(go, 5)); });`,
      });
      const { byId } = await project.report(['--no-isolate']);
      const marked = (id) =>
        byId[id].text.traceback.match(/^> +\d+(?= \|)/gm)?.map((x) => +x.slice(1));

      Object.keys(failures).forEach((title, index) => {
        const id = `a.test.js.${title}`;
        expect(marked(id), byId[id].text.traceback).toEqual([index + 1]);
        expect(byId[id].text.traceback).toMatch(new RegExp(`[ (]a\\.test\\.js:${index + 1}:`));
      });
      expect(byId['b.test.ts.__error__'].text.traceback.match(/const n: =/g)).toHaveLength(1);
      expect(marked('vitest.__error__')).toEqual([2]);
      expect(byId['vitest.__error__'].text.traceback).not.toContain(project.dir);
    },
  );

  test("writes to Vitest's outputFile, unless that is another reporter's", async () => {
    const project = new VitestProject(PASSES);
    await project.run(['vitest', 'run', '--outputFile=out/plain.subunit']);
    expect((await project.subunit('out/plain.subunit')).outcomes).toEqual(PASSED);

    const both = ['--reporter=json', '--reporter=testwire/vitest'];
    await project.run([
      'vitest',
      'run',
      ...both,
      '--outputFile.testwire=own',
      '--outputFile.json=a',
    ]);
    expect((await project.subunit('own')).outcomes).toEqual(PASSED);
    expect(project.has('vitest.subunit')).toBe(false);

    expect((await project.report([...both, '--outputFile=b'])).outcomes).toEqual(PASSED);
    for (const file of ['a', 'b']) expect(project.json(file).numPassedTests).toBe(1);

    const { stderr } = await project.report(['--outputFile=junit.xml']);
    expect([project.has('junit.xml'), stderr]).toEqual([
      false,
      expect.stringContaining('junit.xml'),
    ]);
  });

  test('gives blobs from another folder the ids and the source of this one', async () => {
    const source = { 'test/a.test.js': `it('fails', () => { throw new Error('boom'); });` };
    const [maker, merger] = [new VitestProject(source), new VitestProject(source)];
    await maker.run(['vitest', 'run', '--reporter=blob', '--outputFile=blobs/1.json']);
    fs.cpSync(maker.path('blobs'), merger.path('blobs'), { recursive: true });
    fs.rmSync(maker.path('test'), { recursive: true });

    const { outcomes, failureText } = await merger.report(['--merge-reports=blobs']);
    expect(outcomes).toEqual({ 'test/a.test.js.fails': 'fail' });
    expect(failureText).toMatch(/> 1 \| it\('fails'[^]*[ (]test\/a\.test\.js:1/);
  });
});

describe.concurrent('testwire vitest', () => {
  test("gives the config Vitest's arguments, and prints what passing tests print", async () => {
    const project = new VitestProject(
      { 'a.test.js': `it('passes', () => { console.log('said!'); console.warn('muted!'); });` },
      `(console.error(JSON.stringify(process.argv.slice(1))), { onConsoleLog: (text) => !/muted/.test(text) })`,
    );
    const { outcomes, stderr } = await project.drive(['run', '--outputFile=x.subunit']);
    expect(outcomes, stderr).toEqual(PASSED);
    expect(stderr).toMatch(/vitest\.mjs","run","--outputFile=x\.subunit"\]\n[^]*said!/);
    expect(stderr).not.toContain('muted!');
    expect(stderr).toMatch(/x\.subunit does not get the report.*--out/);
  });

  test('fails the listing of a suite without tests, as Vitest fails its run', async () => {
    const project = new VitestProject({ 'empty.test.js': '' });
    const codes = [];
    for (const args of [['nothing'], ['empty'], ['empty', '--passWithNoTests']]) {
      codes.push((await project.testwire(['vitest', '--list', ...args])).code);
    }
    expect(codes).toEqual([2, 2, 0]);
  });
});

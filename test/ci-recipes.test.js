// Runs the testwire commands of docs/ci.md, as the jobs of a pipeline would in turn.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ACTIONLINT, needs } from './support/programs.js';
import { Project } from './support/project.js';

const PAGE = fs.readFileSync(new URL('../docs/ci.md', import.meta.url), 'utf8');
const PARTS = [1, 2, 3, 4];

function yamlOf(recipe) {
  return PAGE.split(`# ${recipe}\n`)[1].split('```')[0];
}

function commandsOf(recipe) {
  // npx would only find the command that is on the PATH already, and takes a third of a second.
  return yamlOf(recipe).match(/(?<=npx --no-install )testwire .*/g);
}

function projectWith(files) {
  const project = new Project({
    'known-failures.txt': '',
    'bin/npm': '#!/bin/sh\n[ "$*" = test ] && exec mocha',
    'test/a.js': `it('a', () => {});`,
    'test/b.js': `it('b', () => {});`,
    ...files,
  });
  const run = (command, env) => project.run(['sh', '-c', `PATH=bin:$PATH; ${command}`], { env });
  return { project, run };
}

function failsUnless(file, mendsItself) {
  return `const fs = require('fs');
    it('d', () => {
      if (fs.existsSync('${file}')) return;
      if (${mendsItself}) fs.writeFileSync('${file}', '');
      throw new Error('not yet');
    });`;
}

describe.concurrent('the recipe', () => {
  const failing = { 'test/c.js': `\nit('c', () => { throw new Error('boom'); });` };

  test('for a report on GitHub fails, annotates the line, and passes a flaky test', async () => {
    const { project, run } = projectWith({ ...failing, 'test/d.js': failsUnless('tried', true) });
    const [command, ...others] = commandsOf('github: report');
    const { code, stdout } = await run(command, { GITHUB_STEP_SUMMARY: 'summary.md' });
    expect([code, others]).toEqual([1, []]);
    expect(stdout).toMatch(/^::error file=test\/c\.js,line=2.*boom.*\n::warning file=test\/d/m);
    expect(project.read('summary.md')).toMatch(/1 failed, 3 passed[^]*boom/);
    expect(project.read('report.html')).toMatch(/^<!doctype html>[^]*boom/);
  });

  test('for a report on GitLab fails, and leaves JUnit with the file', async () => {
    const { project, run } = projectWith(failing);
    expect((await run(commandsOf('gitlab: report')[0])).code).toBe(1);
    expect(project.read('junit.xml')).toMatch(/file="test\/c\.js"[^>]*>\s*<failure [^>]*boom/);
  });

  test.for(['github', 'gitlab'])(
    'for parts on %s runs each test once, and misses a lost part',
    async (service) => {
      const { project, run } = projectWith();
      const [part, ...merge] = commandsOf(`${service}: parts`);
      for (const index of PARTS) {
        const { code, stderr } = await run(part, {
          PART: index,
          GITHUB_RUN_ATTEMPT: 1,
          CI_NODE_INDEX: index,
          CI_NODE_TOTAL: PARTS.length,
        });
        expect(code, stderr).toBe(0);
      }
      const merged = await run(`set -e; ${merge.join('; ')}`);
      expect(merged.code, merged.stderr).toBe(0);
      const { tests } = await project.subunit('timings.subunit');
      expect(tests.map(({ id }) => id).sort()).toEqual(['test/a.js.a', 'test/b.js.b']);

      fs.rmSync(project.path(service === 'github' ? 'part-4-1.subunit' : 'part-4.subunit'));
      expect((await run(`set -e; ${merge.join('; ')}`)).code).toBe(1);
    },
  );

  test('for parts on GitHub passes once a failed job has been run again', async () => {
    const { project, run } = projectWith({ 'test/a.js': failsUnless('mended', false) });
    const [part, show] = commandsOf('github: parts').map((x) =>
      x.replace('/4', '/1').replace('--retries 2', ''),
    );
    expect((await run(part, { PART: 1, GITHUB_RUN_ATTEMPT: 9 })).code).toBe(1);
    expect((await run(show)).code).toBe(1);
    project.write({ mended: '' });
    await run(part, { PART: 1, GITHUB_RUN_ATTEMPT: 10 });
    const { code, stdout } = await run(show);
    expect([code, stdout]).toEqual([0, expect.stringContaining('2 passed (2 tests, 1 flaky')]);
  });

  test('for GitHub passes actionlint', async (context) => {
    needs(context, 'actionlint');
    const recipes = PAGE.match(/(?<=^# )github: .*/gm);
    const files = Object.fromEntries(recipes.map((name, n) => [`${n}.yml`, yamlOf(name)]));
    const { code, stdout } = await new Project(files).run([ACTIONLINT, ...Object.keys(files)]);
    expect([code, stdout]).toEqual([0, '']);
  });
});

describe.concurrent("in GitHub's log and artifacts", () => {
  const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: 'r.md' };

  test("no secret is in any report, and no test's text is a command", async () => {
    const { project, run } = projectWith({
      'bin/npm': '#!/bin/sh\necho ::add-mask::HUSH-script; mocha; printf "open line"; exit 3',
      'test/a.js': `it('##[error]title', () => {
        const own = ['HUSH', 'test'].join('-');
        console.log('::add-mask::' + own);
        throw new Error([own, 'HUSH-script', process.env.MY_TOKEN, '\\n::stop-commands::x\\n ::error::forged'].join(' '));
      });`,
    });
    const reports = ['r.subunit', 'r.json', 'r.xml', 'r.html'];
    const flags = reports.map((file) => `--report ${file}`).join(' ');
    const { stdout } = await run(
      `testwire run ${flags} --github -- env MY_TOKEN=HUSH-line npm test 2>&1`,
      env,
    );
    for (const file of [...reports, 'r.md']) {
      expect(project.read(file)).toContain('*** *** ***');
      expect(project.read(file)).not.toContain('HUSH-');
    }
    const commands = stdout.split('\n').filter((line) => /^\s*::|##\[/.test(line));
    expect(new Set(commands.map((line) => line.slice(0, 12)))).toEqual(
      new Set(['::add-mask::', '::error file']),
    );
    expect(stdout).toContain('\\::stop-commands::x');
  });
});

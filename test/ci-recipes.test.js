// Runs the testwire commands of docs/ci.md, as the jobs of a pipeline would in turn.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Project } from './support/project.js';

const PAGE = fs.readFileSync(new URL('../docs/ci.md', import.meta.url), 'utf8');
const PARTS = [1, 2, 3, 4];

function commandsOf(recipe) {
  const yaml = PAGE.split(`# ${recipe}\n`)[1].split('```')[0];
  // npx would only find the command that is on the PATH already, and takes a third of a second.
  return yaml.match(/(?<=npx --no-install )testwire .*/g);
}

function projectWith(files) {
  const project = new Project({
    '.mocharc.json': '{ "reporter": "testwire/mocha" }',
    'bin/npm': '#!/bin/sh\n[ "$*" = test ] && exec mocha',
    'test/a.js': `it('a', () => {});`,
    'test/b.js': `it('b', () => {});`,
    ...files,
  });
  const run = (command, env) => project.run(['sh', '-c', `PATH=bin:$PATH; ${command}`], { env });
  return { project, run };
}

describe.concurrent('the recipe', () => {
  const failing = { 'test/c.js': `\nit('c', () => { throw new Error('boom'); });` };

  test('for a report on GitHub fails, and annotates the line', async () => {
    const { project, run } = projectWith(failing);
    const results = [];
    for (const command of commandsOf('github: report')) {
      results.push(await run(command, { GITHUB_STEP_SUMMARY: 'summary.md' }));
    }
    expect(results.map(({ code }) => code)).toEqual([1, 0, 0, 0]);
    expect(results[1].stdout).toMatch(/^::error file=test\/c\.js,line=2.*boom/m);
    expect(project.read('summary.md')).toContain('boom');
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
          CI_NODE_INDEX: index,
          CI_NODE_TOTAL: PARTS.length,
        });
        expect(code, stderr).toBe(0);
      }
      const merged = await run(`set -e; ${merge.join('; ')}`);
      expect(merged.code, merged.stderr).toBe(0);
      const { tests } = await project.subunit('timings.subunit');
      expect(tests.map(({ id }) => id).sort()).toEqual(['test/a.js.a', 'test/b.js.b']);

      fs.rmSync(project.path('part-4.subunit'));
      expect((await run(`set -e; ${merge.join('; ')}`)).code).toBe(1);
    },
  );

  test('for a rerun passes a test that fails only once, as flaky', async () => {
    const { project, run } = projectWith({
      'test/c.js': `const fs = require('fs');
        it('c', () => { if (!fs.existsSync('tried')) throw (fs.writeFileSync('tried', ''), new Error('boom')); });`,
    });
    const { code, stdout } = await run(`set -e; ${commandsOf('github: rerun').join('; ')}`);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/boom[^]*3 passed.*1 flaky/)]);
    expect((await project.subunit('second.subunit')).outcomes).toEqual({
      'test/c.js.c': 'success',
    });
  });
});

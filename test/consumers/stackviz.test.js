import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

test("the manual's normalize leaves nothing for stackviz or subunit2sql to rewrite", async () => {
  const page = readFileSync(new URL('../../docs/stackviz.md', import.meta.url), 'utf8');
  const project = new Project({
    'normalize.mjs': /\/\/ normalize\.mjs\n([^`]+)/.exec(page)[1],
    'test/a.js': `for (const title of ['parses [1]', 'parses [2]', 'parses (1)']) it(title, () => {});`,
  });
  await project.run(['mocha', '-R', 'testwire/mocha', '-O', 'normalize=./normalize.mjs']);
  expect(Object.keys((await project.subunit('mocha.subunit')).outcomes)).toEqual([
    'test/a.js.parses {1}',
    'test/a.js.parses {2}',
    'test/a.js.parses {1}~2',
  ]);
});

// The manual's links, and the code in it that is meant to be copied.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { RUN } from './read/streams.js';
import { Project } from './support/project.js';

const CHECKOUT = path.dirname(import.meta.dirname);
const read = (file) => fs.readFileSync(path.resolve(CHECKOUT, file), 'utf8');
const docs = fs.readdirSync(path.join(CHECKOUT, 'docs')).filter((name) => name.endsWith('.md'));

/** The block that starts with a comment naming `file`. */
function listing(page, file) {
  return { [file]: read(`docs/${page}`).split(`// ${file}\n`)[1].split('```')[0] };
}

function anchorsOf(file) {
  const headings = read(file).match(/(?<=^#+ ).*/gm);
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test.for(['README.md', 'CONTRIBUTING.md', ...docs.map((name) => `docs/${name}`)])(
  '%s has no dead link',
  (page) => {
    const dead = read(page)
      .match(/(?<=\]\()(?!https:)[^)\s]+(?=\))/g)
      .filter((link) => {
        const [file, anchor] = link.split('#');
        const target = path.resolve(CHECKOUT, path.dirname(page), file || path.basename(page));
        return !fs.existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      });
    expect(dead).toEqual([]);
  },
);

test('its conversion leaves nothing for stackviz or subunit2sql to rewrite', async () => {
  const project = new Project({
    'test/a.js': `for (const title of ['parses [1]', 'parses [2]', 'parses (1)']) it(title, () => {});`,
  });
  await project.run(['mocha', '-R', 'testwire/mocha']);
  await project.run(
    read('docs/stackviz.md')
      .match(/^testwire convert .*/m)[0]
      .split(' '),
  );
  expect(Object.keys((await project.subunit('stackviz.subunit')).outcomes)).toEqual([
    'test.a_js.parses {1}',
    'test.a_js.parses {2}',
    'test.a_js.parses {1}-2',
  ]);
});

test('its example of an adapter runs', async () => {
  const project = new Project(listing('adapters.md', 'adapter.mjs'));
  await project.run(['node', 'adapter.mjs']);
  const { outcomes, failureText } = await project.subunit('checks.subunit');
  expect(outcomes).toEqual({ 'adapter.mjs.adds': 'success', 'adapter.mjs.divides': 'fail' });
  expect(failureText).toMatch(/^SyntaxError[^]*> \d+ \| const checks/);
});

test('its example of reading reports runs', async () => {
  const project = new Project({
    ...listing('api.md', 'slow.mjs'),
    'vitest.subunit': RUN,
    'pytest.xml':
      '<testsuite><testcase classname="test_db" name="test_load" time="2"/></testsuite>',
  });
  expect(await project.run(['node', 'slow.mjs'])).toMatchObject({
    code: 1,
    stdout: 'failed a.test.js.divides é\nflaky a.test.js.retries\nslow test_db.test_load\n',
  });
});

test('its example of the codec runs', async () => {
  const { stdout } = await new Project(listing('subunit.md', 'codec.mjs')).run([
    'node',
    'codec.mjs',
  ]);
  expect(stdout).toBe('adds success\n');
});

import { expect, test } from 'vitest';
import { checkOptions } from '../../shared/options/check.js';
import { resolveSettings } from '../../shared/options/settings.js';
import { Project } from '../support/project.js';

const CONTEXT = { framework: 'demo', root: '/project', shard: 3 };

test.for([
  [
    { outputFile: true },
    'the option "outputFile" takes a path, "-" for stdout, or false, not true',
  ],
  [{ tags: 'a' }, `the option "tags" takes a list of strings, not 'a'`],
  [
    { attachments: 'all' },
    `the option "attachments" takes one of "link", "embed", "none", not 'all'`,
  ],
  [{ maxAttachmentBytes: -1 }, expect.stringMatching(/"maxAttachmentBytes" takes a whole number/)],
  ['out.subunit', `the options must be an object, not 'out.subunit'`],
])('%o is refused', ([options, problem]) => {
  expect(checkOptions(options).problems).toEqual([problem]);
});

test('an unknown key names the nearest one', () => {
  expect(checkOptions({ seperator: '/' })).toEqual({
    options: {},
    problems: [],
    warnings: ['unknown option "seperator". Did you mean "separator"?'],
  });
});

test('paths start at the root, and the environment overrides them', () => {
  const options = { outputFile: 'out/{shard}-{pid}.subunit', brytonFile: 'a.json' };
  const { settings } = resolveSettings(options, CONTEXT, { TESTWIRE_BRYTON_FILE: 'b.json' });
  expect(settings).toMatchObject({
    outputFile: `/project/out/3-${process.pid}.subunit`,
    brytonFile: '/project/b.json',
  });
});

test('the two reports cannot share a file', () => {
  const { problems } = resolveSettings({ outputFile: 'x', brytonFile: './x' }, CONTEXT, {});
  expect(problems).toEqual(['the options "outputFile" and "brytonFile" both name /project/x']);
});

test('normalize may be a module of either kind, and one that is no use is named', () => {
  const { dir } = new Project({
    'a.cjs': `module.exports = () => ['a'];`,
    'b.mjs': `export default () => ['b'];`,
    'c.mjs': `export const normalize = () => ['c'];`,
    'empty.mjs': '',
  });
  const load = (normalize) => resolveSettings({ normalize }, { ...CONTEXT, root: dir }, {});
  const names = ['a.cjs', './b.mjs', 'c.mjs'].flatMap((file) => load(file).settings.normalize());
  expect(names).toEqual(['a', 'b', 'c']);
  expect(load('empty.mjs').problems.join()).toMatch(/empty\.mjs, which exports no function/);
  expect(load('gone.js').problems.join()).toMatch(/gone\.js, which did not load/);
});

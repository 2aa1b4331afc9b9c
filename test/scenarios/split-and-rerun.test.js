// A suite is split, merged, rerun and merged again. `npm run test:versions` does it on every framework.
import { describe, expect, test } from 'vitest';
import { idsFor, projectFor, sweptFrameworks, testFiles } from '../frameworks/index.js';
import { readSubunit } from '../support/read-subunit.js';

const file = (name, body = '') =>
  `describe('${name}', () => { it('first', () => { ${body} }); it('second', () => {}); });`;
const SUITE = { 'a.test.js': file('a'), 'b.test.js': file('b'), 'c.test.js': file('c') };
const BROKEN = { 'b.test.js': file('b', `throw new Error('first ' + 'try');`) };
const IDS = ['a', 'b', 'c'].flatMap((x) => [`${x}.test.js.${x}.first`, `${x}.test.js.${x}.second`]);

describe.each(sweptFrameworks.filter((x) => !x.reporterOnly))('$name', (framework) => {
  test('is split, merged, rerun and merged again', async () => {
    const project = projectFor(framework, { ...SUITE, ...BROKEN });
    const flaky = idsFor(framework, 'b.test.js.b.first');
    const run = (...flags) => project.testwire([framework.name, ...flags]);
    const merge = async (...args) => {
      const { bytes, stderr } = await project.testwire(['convert', ...args, '--to', 'subunit']);
      return { ...(await readSubunit(bytes)), stderr };
    };

    await run('--out', 'last.subunit');
    const parts = ['part-1.subunit', 'part-2.subunit'];
    const timings = ['--timings', 'last.subunit', '--out', 'part-{shard}.subunit'];
    const ended = [
      await run('--split', '1/2', ...timings),
      await run('--split', '2/2', ...timings),
    ];
    const said = ended.map(({ stderr }) => stderr).join('\n');
    expect(ended.map(({ code }) => code).sort(), said).toEqual([0, 1]);
    expect(said).not.toContain('does without');
    for (const part of parts) expect((await project.subunit(part)).tests).not.toEqual([]);

    const merged = await merge(...parts, '--complete');
    const passes = Object.fromEntries(idsFor(framework, IDS).map((id) => [id, 'success']));
    expect(merged.outcomes, merged.stderr).toEqual({ ...passes, [flaky]: 'fail' });
    expect((await merge(parts[0], '--complete')).failureText).toContain('part 2 of 2');

    project.write(testFiles(framework, SUITE));
    const rerun = await run(...parts.flatMap((x) => ['--rerun', x]), '--out', 'rerun.subunit');
    const { outcomes } = await project.subunit('rerun.subunit');
    expect([rerun.code, outcomes], rerun.stderr).toEqual([0, { [flaky]: 'success' }]);

    const final = await merge(...parts, 'rerun.subunit', '--latest', '--complete');
    expect(final.outcomes, final.stderr).toEqual({ ...passes, [flaky]: 'success flaky' });
    expect(final.byId[flaky].text['traceback-attempt-1']).toContain('first try');
  });
});

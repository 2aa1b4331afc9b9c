// Runs the table of sequences. `npm run test:versions` does it on every framework.
import { describe, expect, test } from 'vitest';
import { idsFor, projectFor, sweptFrameworks, testFiles } from '../frameworks/index.js';
import { readSubunit } from '../support/read-subunit.js';
import { sequences } from './sequences.js';

const COMMAND = ['--', 'sh', 'test.sh'];

function projectOf(framework, { files, mended = {}, settings, script = (x) => x }) {
  const project = projectFor(framework, files, { settings });
  const mend = Object.keys(mended).map((file) => `cp ${file}.mended ${file}`);
  for (const [file, source] of Object.entries(testFiles(framework, mended))) {
    project.write({ [`${file}.mended`]: source });
  }
  const lines = [`(${script(framework.command.join(' '))})`, 'status=$?', ...mend, 'exit $status'];
  project.write({ 'test.sh': lines.join('\n') });
  return project;
}

describe.each(sweptFrameworks)('$name', (framework) => {
  const rows = Object.entries(sequences).filter(
    ([, { only }]) => only?.includes(framework.name) ?? true,
  );
  const ids = (list) =>
    list.map((id) => (/^(later|run)\./.test(id) ? id : idsFor(framework, id))).sort();
  // Playwright runs a test apart from the rest of its file, and `node --test` only whole files.
  const [isApart, isByFile] = ['playwright', 'node'].map((name) => framework.name === name);

  function expectVerdict({ outcomes }, { failing, passing = [] }, log) {
    const having = (status) =>
      Object.keys(outcomes).filter((id) => outcomes[id].startsWith(status));
    expect(having('fail').sort(), log).toEqual(ids(failing));
    expect(having('success'), log).toEqual(expect.arrayContaining(ids(passing)));
    expect(having('success outside-test')).toEqual([]);
  }

  test.concurrent.for(rows)('--rerun and --latest, when %s', async ([, row]) => {
    const project = projectOf(framework, row);
    const first = await project.testwire(['run', '--out', '1.subunit', ...COMMAND]);
    const second = await project.testwire([
      'run',
      '--rerun',
      '1.subunit',
      '--out',
      '2.subunit',
      ...COMMAND,
    ]);
    expect([first.code, second.code], second.stderr).toEqual([1, row.failing.length > 0 ? 1 : 0]);
    const merged = await project.testwire([
      'convert',
      '--latest',
      '--complete',
      '2.subunit',
      '1.subunit',
      '--to',
      'subunit',
    ]);
    expectVerdict(await readSubunit(merged.bytes), row, second.stderr);
    if (!row.again) return;
    const { outcomes } = await project.subunit('2.subunit');
    expect(Object.keys(outcomes).sort()).toEqual(ids(isByFile ? row.retried : row.again));
  });

  test.concurrent.for(rows.filter(([, row]) => row.retried ?? row.failing.length > 0))(
    '--retries, when %s',
    async ([, row]) => {
      const project = projectOf(framework, row);
      const { code, stderr } = await project.testwire([
        'run',
        '--retries',
        '1',
        '--out',
        'r.subunit',
        ...COMMAND,
      ]);
      const report = await project.subunit('r.subunit');
      expectVerdict(report, row, stderr);
      expect(code).toBe(row.failing.length > 0 ? 1 : 0);
      expect(stderr).toContain('running retry 1 of 1');
      if (!row.retried) return;
      const bryton = await project.testwire(['convert', 'r.subunit', '--to', 'bryton']);
      expect(bryton.stdout.match(/"attempts":/g)).toHaveLength(
        (isApart ? row.again : row.retried).length,
      );
    },
  );
});

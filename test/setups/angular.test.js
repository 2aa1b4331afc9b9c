// A real Angular project, with each of its two test builders. Every run is a build, so there are few.
import { expect, test } from 'vitest';
import { CHROMIUM, CHROMIUM_FLAGS, needs } from '../support/programs.js';
import { Project } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

const SPECS = `import { formatPrice } from './price';

describe('refund', () => {
  beforeAll(() => console.log('hook ran ' + Math.random()));
  it('is negative', () => { formatPrice(-1); });
  it('is free', () => console.log('spec ran ' + Math.random()));
});`;

/** `target` becomes the one that `ng test` runs. No config names the reporter. */
function angularProject(target) {
  const project = Project.example('angular');
  const workspace = project.json('angular.json');
  const { architect } = workspace.projects.shop;
  workspace.projects.shop.architect = { build: architect.build, test: architect[target] };
  delete architect[target].options.reporters;
  project.write({
    'karma.conf.js': project
      .read('karma.conf.js')
      .replace(/require\('testwire.karma'\),|, 'subunit'/g, ''),
    'angular.json': JSON.stringify(workspace),
    'src/refund.spec.ts': SPECS,
    chromium: `#!/bin/sh\nexec '${CHROMIUM}' ${CHROMIUM_FLAGS.join(' ')} "$@"`,
  });
  return project;
}

/** Reporters may print a line twice, so each run logs a number of its own. */
function timesRun(what, { said }) {
  return new Set(said.match(new RegExp(`${what} ran\\W+\\d\\.\\d+`, 'g'))).size;
}

const BUILDERS = [
  { name: 'Karma', target: 'test', prefix: () => '' },
  { name: 'Vitest', target: 'test-vitest', prefix: (file) => `shop.src/${file}.spec.ts.` },
];

test.for(BUILDERS)(
  'testr drives the $name builder',
  { timeout: 600_000 },
  async (builder, context) => {
    needs(context, 'testr', 'chromium');
    const { target, prefix } = builder;
    const project = angularProject(target);
    const env = { CHROME_BIN: project.path('chromium') };
    async function testr(...args) {
      const { stdout, stderr } = await project.run(['testr', ...args], { env });
      const report = await readSubunit((await project.run(['testr', 'last', '--subunit'])).bytes);
      return { report, said: stdout + stderr };
    }
    const negative = `${prefix('refund')}refund.is negative`;

    expect((await project.testwire(['init'])).code).toBe(0);
    await project.run(['testr', 'init']);
    const all = await testr('run', '--parallel', '--concurrency', '2');
    expect(all.report.outcomes, all.said).toEqual({
      [`${prefix('basket')}Basket.starts empty`]: 'success',
      [`${prefix('basket')}Basket.adds up`]: 'success',
      [`${prefix('price')}formatPrice.shows cents`]: 'success',
      [`${prefix('price')}formatPrice.refuses a negative price`]: 'success',
      [`${prefix('refund')}refund.is free`]: 'success',
      [negative]: 'fail',
    });
    expect(timesRun('spec', all)).toBe(1);
    expect(all.report.failureText).toMatch(/> 2 \| +if \(cents < 0\)[^]*src\/refund\.spec\.ts:5:/);

    const failing = await testr('run', '--failing');
    expect(failing.report.outcomes, failing.said).toEqual({ [negative]: 'fail' });
    expect([timesRun('hook', failing), timesRun('spec', failing)]).toEqual([1, 0]);
  },
);

test("a type error replaces a passing report, and holds the compiler's message", async () => {
  const project = angularProject('test');
  const write = (...command) =>
    project.testwire(['run', '--out', 'results.subunit', '--', ...command]);
  project.write({
    'src/refund.spec.ts': `const cents: number = 'none';`,
    'passes.js': `const run = require('testwire').startRun({ framework: 'old', root: '.' });
      run.declare({ titles: ['passed'] }).finish({ outcome: 'passed' });
      run.end();`,
  });
  await write('node', 'passes.js');
  expect((await project.subunit('results.subunit')).outcomes).toEqual({ passed: 'success' });

  await write('ng', 'test', '--watch=false');
  const { outcomes, failureText } = await project.subunit('results.subunit');
  expect(outcomes).toEqual({ 'run.__error__': 'fail outside-test' });
  expect(failureText).toMatch(/TS2322: Type 'string' is not assignable[^]*src\/refund\.spec\.ts:1/);
});

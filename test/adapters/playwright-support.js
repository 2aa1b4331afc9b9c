import { once } from 'node:events';
import { createServer } from 'node:net';
import playwright from '../frameworks/playwright.js';
import { Project, versionOf } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

export const { minor } = versionOf('@playwright/test');
export const canSelect = minor >= 62;

/** Test files get `it`, the hooks, `expect`, and `trace`, which notes that something ran. */
const PRELUDE = `const { expect } = it;
  const trace = (what) => require('node:fs').appendFileSync(__dirname + '/trace', what + '\\n');`;

/** `config` is source text: entries of the config. By default ours is the only reporter. */
export function projectWith(config, files) {
  const sources = Object.entries(files).map(([file, source]) => [
    file,
    file.endsWith('.test.js') ? playwright.testFile(`${PRELUDE} ${source}`) : source,
  ]);
  return new Project({
    'playwright.config.js': `process.env.PW_DISABLE_TS_ESM = '1';
      module.exports = { workers: 1, timeout: 100_000, reporter: 'testwire/playwright', ${config} };`,
    ...Object.fromEntries(sources),
  });
}

export async function runPlaywright(project, ...args) {
  const result = await project.run(['playwright', 'test', ...args]);
  const report = await project.subunit('playwright.subunit');
  return { ...result, ...report, said: result.stdout + result.stderr };
}

/** Runs the command, on just these ids if there are any. `ran` is the trace. */
export async function drive(project, args, ids) {
  project.write({ trace: '' });
  const selection = ids ? ['--load-list', '-'] : [];
  const input = ids?.join('\n');
  const result = await project.testwire(['playwright', ...selection, ...args], { input });
  const ran = project.read('trace').split('\n').filter(Boolean);
  return { ...result, ...(await readSubunit(result.bytes)), ran };
}

/** `e2e` needs `setup`, which has a teardown. `unit` stands alone. */
export function projectWithDependencies(config = '', files = {}) {
  const names = ['setup', 'e2e', 'unit', 'teardown'];
  const source = (name) => `trace('load ${name}');
    for (const title of ['one', 'two']) it(title, () => trace('${name} ' + title));`;
  return projectWith(
    `projects: [
      { name: 'setup', testMatch: 'setup.test.js', teardown: 'teardown' },
      { name: 'e2e', testMatch: 'e2e.test.js', dependencies: ['setup'] },
      { name: 'unit', testMatch: 'unit.test.js' },
      { name: 'teardown', testMatch: 'teardown.test.js' },
    ], ${config}`,
    { ...Object.fromEntries(names.map((name) => [`${name}.test.js`, source(name)])), ...files },
  );
}

export const bodies = (ran) => ran.filter((what) => !what.startsWith('load'));

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A reporter that keeps what Playwright gives its constructor to itself. */
export const SUBCLASS = `module.exports = class extends require('testwire/playwright') {
  constructor() { super({ outputFile: 'team.subunit', prefix: 'team' }); }
};`;

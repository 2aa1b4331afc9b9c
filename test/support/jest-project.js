// Projects for the tests that are Jest's alone.
import { Project } from './project.js';
import { readSubunit } from './read-subunit.js';

/** `config` is laid over a cheap one with our reporter. `options` is source text. */
export function jestProject(files, config = {}, options = '{}') {
  const cheap = {
    transform: {},
    watchman: false,
    cacheDirectory: '<rootDir>/.cache',
    maxWorkers: 1,
    testTimeout: 60_000,
  };
  return new Project({
    'jest.config.cjs': `module.exports = {
      reporters: [['testwire/jest', ${options}]],
      ...${JSON.stringify({ ...cheap, ...config })},
    };`,
    ...files,
  });
}

export async function runPlain(project, args = [], options = {}) {
  const result = await project.run(['jest', ...args], options);
  if (!project.has('jest.subunit')) throw new Error(`Jest left no report:\n${result.stderr}`);
  return { ...result, report: await project.subunit('jest.subunit') };
}

/** Runs `testwire jest`, with `ids` as its `--load-list` if they are given. */
export async function drive(project, args = [], ids = undefined, options = {}) {
  if (ids) project.write({ 'ids.txt': ids.join('\n') });
  const selection = ids ? ['--load-list', 'ids.txt'] : [];
  const result = await project.testwire(['jest', ...args, ...selection], options);
  return { ...result, report: await readSubunit(result.bytes) };
}

export function lanesOf(report) {
  return [...new Set(report.tests.map(({ lane }) => lane))].sort();
}

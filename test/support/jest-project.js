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

/** The same through the reporter: `testwire run FLAGS -- COMMAND`. */
export async function wrap(project, flags = [], ids = undefined, command = ['jest']) {
  if (ids) project.write({ 'ids.txt': ids.join('\n') });
  const selection = ids ? ['--load-list', 'ids.txt'] : [];
  const result = await project.testwire(['run', ...flags, ...selection, '--', ...command]);
  return { ...result, report: await readSubunit(result.bytes) };
}

/** Source of a statement that notes in a file that it has run. */
export const mark = (text) => `require('fs').appendFileSync('marks', '${text} ');`;

/** What `mark` has noted since the last call, in sorted order. */
export function takeMarks(project) {
  const marks = project.has('marks') ? project.read('marks') : '';
  project.write({ marks: '' });
  return marks.split(' ').filter(Boolean).sort();
}

export function lanesOf(report) {
  return [...new Set(report.tests.map(({ lane }) => lane))].sort();
}

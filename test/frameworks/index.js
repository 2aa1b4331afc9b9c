// A profile tells the shared tests how to write and run a project for one framework:
//
//   name         as in `testwire <name>`
//   command      the framework's own command line
//   testFile     (source) => the file. Sources use describe, it, it.skip, beforeAll, afterAll,
//                beforeEach and afterEach, and the profile supplies those that its framework lacks.
//   config       (settings, options) => files. `options` is the source text of our reporter's
//                options. Without it, the config has the framework's own JSON reporter instead.
//                Settings: bail, retries, timeout (ms), workers, globalSetup (a CommonJS file that
//                exports a function), environment (a missing one), coverageThreshold, failOnFlaky.
//   ownCounts    (project, result) => { passed, failed, skipped }, by that JSON reporter
//   id           (id) => the id here, if it differs from `<file>.<titles>`
//   inBrowser    true if tests have no `process`
//   reporterOnly true if there is no `testwire <name>`
//   beforeHanging  source that settles what the reporter hears of a test which then hangs
//   declarations sources of `todo`, `expectedFailure` and `unexpectedPass`, where they exist
//   differences  by the name of a scenario: the fields of its row that differ here, or
//                `{ impossible: 'why' }`
import { readdirSync } from 'node:fs';
import { checkKeys } from '../support/check-keys.js';
import { Project } from '../support/project.js';

const PROFILE_KEYS = [
  ...['name', 'command', 'testFile', 'config', 'ownCounts', 'id', 'inBrowser', 'reporterOnly'],
  ...['beforeHanging', 'declarations', 'differences'],
];
const SETTINGS = [
  ...['bail', 'retries', 'timeout', 'workers', 'globalSetup', 'environment'],
  ...['coverageThreshold', 'failOnFlaky'],
];

const wanted = process.env.TESTWIRE_TEST_FRAMEWORK;
const names = readdirSync(import.meta.dirname)
  .map((file) => file.replace(/\.js$/, ''))
  .filter((name) => name !== 'index' && (!wanted || name === wanted));

export const frameworks = await Promise.all(
  names.map(
    async (name) => (await import(/* @vite-ignore */ `${import.meta.dirname}/${name}.js`)).default,
  ),
);

for (const profile of frameworks) checkKeys(`the profile ${profile.name}`, profile, PROFILE_KEYS);

/** For the slow tests. `npm test` gives them the fastest framework, and `test:versions` each. */
export const sweptFrameworks = frameworks.filter(({ name }) => name === (wanted ?? 'mocha'));

/**
 * The root install has the newest version of these, on which `test:versions` runs everything. So
 * `npm test` only samples the shared tests on them, unless TESTWIRE_TEST_FRAMEWORK names one.
 */
export const isSampled = ({ name }) => !wanted && ['jest', 'karma', 'playwright'].includes(name);

export function testFiles(framework, files) {
  const entries = Object.entries(files).map(([file, source]) => [
    file,
    file.endsWith('.test.js') ? framework.testFile(source) : source,
  ]);
  return Object.fromEntries(entries);
}

/** `options` is an object, or source text if it holds a function. `null` leaves our reporter out. */
export function projectFor(framework, files, { settings = {}, options = {} } = {}) {
  checkKeys('the settings', settings, SETTINGS);
  const source = typeof options === 'string' ? options : options && JSON.stringify(options);
  return new Project({
    ...framework.config(settings, source ?? undefined),
    ...testFiles(framework, files),
  });
}

/** Spells an id, or the keys of an object, for one framework. `RUN` is the run's own entry. */
export function idsFor(framework, ids) {
  if (typeof ids === 'string') {
    return ids === 'RUN' ? `${framework.name}.__error__` : (framework.id?.(ids) ?? ids);
  }
  if (Array.isArray(ids)) return ids.map((id) => idsFor(framework, id));
  return Object.fromEntries(Object.entries(ids).map(([id, x]) => [idsFor(framework, id), x]));
}

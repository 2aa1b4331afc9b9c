// Karma projects for the tests that the scenario table cannot express.
import { OWN_SERVER } from '../frameworks/karma.js';
import { CHROMIUM_FLAGS } from '../support/programs.js';
import { Project } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

const CHROMIUM = {
  base: 'ChromeHeadless',
  flags: [...CHROMIUM_FLAGS, '--remote-debugging-port=0'],
};

/** `plugins` and `more` are source text: further plugins, and further keys of the config. */
export function karmaProject(framework, files, { plugins = '', more = '', ...settings } = {}) {
  const config = {
    ...OWN_SERVER,
    frameworks: [framework],
    files: ['*.test.js'],
    browsers: ['jsdom'],
    customLaunchers: { One: CHROMIUM, Two: CHROMIUM },
    singleRun: true,
    reporters: ['subunit'],
    // A loaded machine is slow, not disconnected.
    pingTimeout: 120_000,
    browserNoActivityTimeout: 120_000,
    captureTimeout: 120_000,
    ...settings,
  };
  const launchers = config.browsers.map((name) => (name === 'jsdom' ? name : 'chrome'));
  const names = [
    ...(['jasmine', 'mocha', 'qunit'].includes(framework) ? [`karma-${framework}`] : []),
    ...launchers.map((name) => `karma-${name}-launcher`),
    'testwire/karma',
  ];
  return new Project({
    'karma.conf.js': `module.exports = (config) => config.set({
      ...${JSON.stringify(config)}, plugins: [...${JSON.stringify(names)}, ${plugins}], ${more}
    });`,
    ...files,
  });
}

/** Runs Karma's own command. */
export async function runKarma(project, ...args) {
  const result = await project.run(['karma', 'start', ...args]);
  const said = result.stdout + result.stderr;
  if (!project.has('karma.subunit')) throw new Error(`Karma wrote no report:\n${said}`);
  return { ...result, said, report: await project.subunit('karma.subunit') };
}

async function drive(project, command, ids) {
  if (ids) project.write({ 'ids.txt': ids.join('\n') });
  const selection = ids ? ['--load-list', 'ids.txt'] : [];
  const result = await project.testwire(command.toSpliced(1, 0, '--exit-code', ...selection));
  const ran = [...result.stderr.matchAll(/^<(.+)>$/gm)].map(([, what]) => what);
  return { ...result, ran, report: await readSubunit(result.bytes) };
}

/** Runs `testwire karma`, for `ids` only if there are any. `ran` is what tests logged in `<>`. */
export function driveKarma(project, args, ids) {
  return drive(project, ['karma', ...args], ids);
}

/** The same through `testwire run`, and so through the reporter in the config. */
export function wrapKarma(project, flags, ids, command = ['karma', 'start']) {
  return drive(project, ['run', ...flags, '--', ...command], ids);
}

/** A framework plugin that edits the config, once the frameworks before it have. */
export function editing(body) {
  return `{ 'framework:edit': ['factory', function (config) { ${body} }] }`;
}

// The programs that no npm package ships. Tests that need a missing one are skipped, except in CI.
import { existsSync } from 'node:fs';
import path from 'node:path';

function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return names.flatMap((name) => folders.map((dir) => path.join(dir, name))).find(existsSync);
}

/** The interpreter that Debian's Python packages belong to. */
export const PYTHON = process.env.TESTWIRE_PYTHON ?? '/usr/bin/python3';
export const CHROMIUM =
  process.env.CHROME_BIN ?? onPath('chromium', 'chromium-browser', 'google-chrome');
export const FIREFOX = process.env.FIREFOX_BIN ?? onPath('firefox-esr', 'firefox');

/** `.ci/install` puts it beside the sets of versions. */
export const ACTIONLINT =
  onPath('actionlint') ??
  [path.resolve(import.meta.dirname, '../../.versions/actionlint/bin/actionlint')].find(existsSync);

export const CHROMIUM_FLAGS = [
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const PROGRAMS = {
  subunit: {
    found: existsSync(PYTHON) && onPath('subunit-stats'),
    for: 'python-subunit and its filters',
  },
  'subunit-trace': { found: onPath('subunit-trace'), for: 'reading with subunit-trace' },
  testr: { found: onPath('testr'), for: 'loading and running under testr' },
  stestr: { found: onPath('stestr'), for: 'loading and running under stestr' },
  actionlint: { found: ACTIONLINT, for: 'checking the recipes for GitHub' },
  pytest: { found: onPath('pytest-3', 'pytest'), for: 'reading its JUnit XML' },
  gotestsum: { found: onPath('go') && onPath('gotestsum'), for: 'reading its JUnit XML' },
  ruby: { found: onPath('ruby'), for: 'Bryton scripts and readers in Ruby' },
  chromium: { found: CHROMIUM, for: 'Karma, Playwright, Vitest and the HTML page in a browser' },
  firefox: { found: FIREFOX, for: 'the HTML page in a second browser' },
};

export function has(name) {
  return Boolean(PROGRAMS[name].found);
}

export function missingPrograms() {
  return Object.keys(PROGRAMS)
    .filter((name) => !has(name))
    .map((name) => `${name} (${PROGRAMS[name].for})`);
}

/** Call it first in a test, with the test's context. */
export function needs({ skip }, ...names) {
  const missing = names.filter((name) => !has(name)).join(', ');
  if (missing && process.env.CI) throw new Error(`CI must not skip tests, but lacks ${missing}`);
  if (missing) skip(`needs ${missing}`);
}

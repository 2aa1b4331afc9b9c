/** `testwire init`: writes the file that lets testr drive the project's tests. */
import { writeFileSync } from 'node:fs';
import { isAtLeast, tooOld } from '../../../shared/driver/capabilities.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { warn } from '../../../shared/process/files.js';
import type { Framework } from '../supervise/request.js';
import {
  angularRunner,
  frameworksInUse,
  installedVersion,
  usesPlugAndPlay,
} from './init-project.js';

const CONFIG_FILE = '.testr.conf';
const OLDEST_PLAYWRIGHT_TO_SELECT = '1.62';

/** Up to the extension of a test file. */
const SAME_FILE = String.raw`^.*?\.[cm]?[jt]sx?(?![\w/])`;

/** testr keeps ids that match alike in one process. */
const GROUPS: Record<Framework, string | undefined> = {
  vitest: SAME_FILE,
  jest: SAME_FILE,
  mocha: SAME_FILE,
  // Karma's ids name no file, so the outermost suite stands in for it.
  karma: '^[^.]+',
  playwright: SAME_FILE,
  bryton: undefined,
};

const NG_TEST = ['ng', 'test', '--watch=false'];

/** One word for the shell, which gets it after testr has expanded `%` and its own `$NAME`s. */
function testrWord(word: string): string {
  const isWindows = process.platform === 'win32';
  if (/\p{Cc}/u.test(word) || (isWindows && /["%$]/.test(word))) {
    throw new UsageError(
      `${CONFIG_FILE} cannot hold ${JSON.stringify(word)}. Put the command in a script, and name that.`,
    );
  }
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  if (isWindows) return `"${word.replace(/\\+$/, '$&$&')}"`;
  return `'${word
    .replaceAll("'", `'\\''`)
    .replaceAll('$', () => "$''")
    .replaceAll('%', '%%')}'`;
}

function onlyFramework(): Framework {
  const found = frameworksInUse();
  const [first, second] = found;
  if (first && !second) return first;
  const problem = first ? `this project uses ${found.join(' and ')}` : 'found no test framework';
  throw new UsageError(
    `${problem}. Name one, as in "testwire init ${first ?? 'vitest'}", ` +
      'or a command, as in "testwire init -- npm test".',
  );
}

function write(words: readonly string[], group: string | undefined): void {
  // Neither can fetch a package of that name when ours is not installed.
  const launcher = usesPlugAndPlay() ? 'yarn run' : 'npx --no-install';
  const lines = [
    '[DEFAULT]',
    `test_command=${launcher} testwire ${words.join(' ')}`,
    'test_id_option=--load-list $IDFILE',
    'test_list_option=--list',
    ...(group ? [`group_regex=${group}`] : []),
  ];
  try {
    writeFileSync(CONFIG_FILE, `${lines.join('\n')}\n`, { flag: 'wx' });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'EEXIST') throw new UsageError(`cannot write ${CONFIG_FILE}: ${message}`);
    throw new UsageError(`${CONFIG_FILE} exists and was left alone. Remove it to write a new one.`);
  }
}

function warnOfOldPlaywright(): void {
  const version = installedVersion('@playwright/test');
  if (!version || isAtLeast(version, OLDEST_PLAYWRIGHT_TO_SELECT)) return;
  const need = tooOld(
    { name: 'Playwright', version },
    OLDEST_PLAYWRIGHT_TO_SELECT,
    'selecting tests',
  );
  warn(`${need} "testr run" works, but not with --parallel, --failing or a filter.`);
}

/** `given` is the command that runs the tests, or empty if the framework's own will do. */
export function init(named: Framework | undefined, given: readonly string[]): void {
  const frameworks = named ? [named] : given.length > 0 ? frameworksInUse() : [onlyFramework()];
  const framework = frameworks.length === 1 ? frameworks[0] : undefined;
  const angular = angularRunner();
  const command = given.length === 0 && angular && angular === framework ? NG_TEST : given;

  const flags = ['--format', 'subunit', '--ascii', '$LISTOPT', '$IDOPTION'];
  const group = framework ? GROUPS[framework] : SAME_FILE;
  const isWrapped = command.length > 0;
  if (isWrapped) write(['run', ...flags, '--', ...command.map(testrWord)], group);
  else write([String(framework), ...flags], group);

  const what = isWrapped ? `"${command.join(' ')}"` : String(framework);
  console.log(`Wrote ${CONFIG_FILE} for ${what}. Next: testr init && testr run`);
  if (frameworks.includes('playwright')) warnOfOldPlaywright();
}

/** `testwire init`: writes the file that lets testr drive the project's tests. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { decodeText } from '../../../shared/model/decode-text.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import type { Framework } from '../child/request.js';

const CONFIG_FILE = '.testr.conf';

/** Up to the extension of a test file. */
const SAME_FILE = String.raw`^.*?\.[cm]?[jt]sx?(?![\w/])`;

interface Traits {
  readonly dependency?: string;
  readonly config?: RegExp;
  /** testr keeps ids that match alike in one process. */
  readonly group?: string;
}

const TRAITS: Record<Framework, Traits> = {
  vitest: { dependency: 'vitest', config: /^vitest\.config\./, group: SAME_FILE },
  jest: { dependency: 'jest', config: /^jest\.config\./, group: SAME_FILE },
  mocha: { dependency: 'mocha', config: /^\.mocharc\./, group: SAME_FILE },
  // Karma's ids name no file, so the outermost suite stands in for it.
  karma: { dependency: 'karma', config: /^karma\.conf\./, group: '^[^.]+' },
  playwright: { dependency: '@playwright/test', config: /^playwright\.config\./, group: SAME_FILE },
  bryton: {},
};

function dependencies(): string[] {
  if (!existsSync('package.json')) return [];
  try {
    const manifest = JSON.parse(decodeText(readFileSync('package.json'))) as Record<string, object>;
    return Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  } catch (error) {
    throw new UsageError(`cannot read package.json: ${(error as Error).message}`);
  }
}

function detectFramework(): Framework {
  const files = readdirSync('.');
  const installed = dependencies();
  const found = (Object.keys(TRAITS) as Framework[]).filter((framework) => {
    const { dependency = '', config } = TRAITS[framework];
    if (files.some((file) => config?.test(file))) return true;
    // karma-mocha needs Mocha installed, but never runs its command.
    if (framework === 'mocha' && installed.includes('karma-mocha')) return false;
    return installed.includes(dependency);
  });

  const [first, second] = found;
  if (first && !second) return first;
  const problem = first ? `this project uses ${found.join(' and ')}` : 'found no test framework';
  throw new UsageError(`${problem}. Name one, as in "testwire init ${first ?? 'vitest'}".`);
}

export function init(framework = detectFramework()): void {
  const { group } = TRAITS[framework];
  const lines = [
    '[DEFAULT]',
    `test_command=npx testwire ${framework} --ascii $LISTOPT $IDOPTION`,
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
  console.log(`Wrote ${CONFIG_FILE} for ${framework}. Next: testr init && testr run`);
}

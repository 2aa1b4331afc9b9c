/** The command that `testwire <framework>` stands for: the project's own copy of that framework. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import {
  angularWorkspace,
  NEEDS_NG_TEST,
  resolveFromProject,
} from '../../../shared/driver/project.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { builtFile } from '../../../shared/process/paths.js';
import type { Framework } from './request.js';

const VITEST_WITHOUT_TESTS = ['bench', 'complete', 'init', 'list'];

function scriptOf(name: string, command = name): string {
  const manifest = resolveFromProject(`${name}/package.json`);
  const { bin } = JSON.parse(readFileSync(manifest, 'utf8')) as {
    bin: string | Record<string, string>;
  };
  return path.resolve(path.dirname(manifest), typeof bin === 'string' ? bin : (bin[command] ?? ''));
}

/** A project may import from `playwright/test`, and have no `@playwright/test`. */
function playwrightScript(): string {
  try {
    return scriptOf('@playwright/test', 'playwright');
  } catch (error) {
    try {
      return scriptOf('playwright');
    } catch {
      throw error;
    }
  }
}

function karmaScript(): string {
  try {
    return scriptOf('karma');
  } catch (error) {
    throw angularWorkspace() ? new UsageError(NEEDS_NG_TEST) : error;
  }
}

/** Vitest decides whether to watch before a driver can see it. */
function vitestArguments(args: readonly string[]): string[] {
  const [command = ''] = args;
  if (VITEST_WITHOUT_TESTS.includes(command)) {
    const hint = command === 'list' ? 'Use --list instead.' : 'Run it with vitest itself.';
    throw new UsageError(`"vitest ${command}" runs no tests. ${hint}`);
  }
  const rest = args
    .slice(/^(run|watch|dev|related)$/.test(command) ? 1 : 0)
    .filter((word) => !/^(-w|--(watch|ui|standalone)(=.*)?)$/.test(word));
  return command === 'related' ? [command, '--run', ...rest] : ['run', ...rest];
}

const COMMANDS: Record<Framework, (args: readonly string[]) => string[]> = {
  vitest: (args) => [scriptOf('vitest'), ...vitestArguments(args)],
  jest: (args) => [scriptOf('jest'), ...args],
  mocha: (args) => [scriptOf('mocha'), ...args],
  karma: (args) => [karmaScript(), ...(args[0] === 'start' ? args : ['start', ...args])],
  playwright: (args) => [playwrightScript(), 'test', ...args],
  bryton: (args) => [builtFile('bryton-command.js'), ...args],
};

export function frameworkCommand(framework: Framework, args: readonly string[]): string[] {
  return [process.execPath, ...process.execArgv, ...COMMANDS[framework](args)];
}

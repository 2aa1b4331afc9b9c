/** How the preload knows that a framework is starting. Paths have forward slashes. */
import { createRequire } from 'node:module';
import type * as Threads from 'node:worker_threads';
import { NodeFlags } from '../../../../shared/process/node-flags.js';

export interface Sign {
  /** Its driver is `packages/<framework>/driver.ts`. */
  readonly framework: string;
  /** Whether a process with this main script is the framework's own command. */
  isCommand(script: string): boolean;
  /** A CommonJS module that has loaded before a program, such as `ng`, starts the framework. */
  readonly module?: RegExp;
  /** The command too is attached only once that module has loaded. */
  readonly waitsForModule?: boolean;
}

const matches = (pattern: RegExp) => (script: string) => pattern.test(script);

/** A worker thread has the flags of its process. */
function isNodeTestRunner(): boolean {
  if (!process.execArgv.some((flag) => /^--test$|config-file/.test(flag))) return false;
  const { isMainThread } = createRequire(process.execPath)('node:worker_threads') as typeof Threads;
  return isMainThread && new NodeFlags().isTestRunner;
}

/** The script of a task runner, with its name. */
export const TASK_RUNNER = /\/(turbo|nx|lerna)\/(?:dist\/)?(?:bin\/turbo|bin\/nx\.js|cli\.js)$/;

export const SIGNS: readonly Sign[] = [
  { framework: 'node', isCommand: isNodeTestRunner },
  {
    framework: 'vitest',
    isCommand: matches(/\/vitest\/(vitest\.mjs|dist\/cli\.js)$/),
    // Vitest is an ES module, whose loading cannot be seen. These are Angular's and Nx's callers.
    module:
      /\/@angular\/build\/.*\/unit-test\/builder\.js$|\/@nx\/vite(st)?\/.*\/vitest\.impl\.js$/,
  },
  {
    framework: 'jest',
    isCommand: matches(/\/jest(-cli)?\/bin\/jest\.js$/),
    module: /\/@jest\/core\/build\/cli\/index\.js$|\/@jest\/core\/build\/index\.js$/,
    waitsForModule: true,
  },
  {
    framework: 'mocha',
    isCommand: matches(/\/mocha\/(bin\/_?mocha(\.js)?|lib\/cli\/cli\.js)$/),
  },
  {
    framework: 'karma',
    isCommand: matches(/\/karma(-cli)?\/bin\/karma$/),
    module: /\/karma\/lib\/config\.js$/,
    waitsForModule: true,
  },
  {
    framework: 'playwright',
    isCommand: matches(/\/(@playwright\/test|playwright)\/cli\.js$/),
  },
];

/** What a config says of our reporter, and of the run. */
import path from 'node:path';
import type { FullConfig } from '@playwright/test/reporter';
import { ourOptionsIn } from '../../../shared/toolkit.js';

const CONSOLE_REPORTERS = new Set(['list', 'line', 'dot', 'failures']);

/** The folder of the config. Without one, Playwright takes the folder of the tests for it. */
export function rootOf({ configFile, rootDir }: FullConfig): string {
  return configFile ? path.dirname(configFile) : rootDir;
}

export function hasConsoleReporter({ reporter }: FullConfig): boolean {
  return reporter.some(([name]) => CONSOLE_REPORTERS.has(name));
}

/** Playwright then lasts until Ctrl-C, which fails no run. */
export function servesHtmlReport({ reporter }: FullConfig): boolean {
  const html = reporter.find(([name]) => name === 'html');
  const configured = (html?.[1] as { open?: string } | undefined)?.open;
  return html !== undefined && (process.env.PLAYWRIGHT_HTML_OPEN ?? configured) === 'always';
}

/** Playwright spreads whatever it is given into an object, even a path. */
export function malformedOptions(config: FullConfig): unknown {
  return ourOptionsIn(config.reporter, 'playwright').find(
    (x) => x && (typeof x !== 'object' || Array.isArray(x)),
  );
}

/** `--add-reporter` makes a second reporter, without options, if the config names us already. */
export function isRedundant(options: object, config: FullConfig): boolean {
  const isEmpty = (given: unknown): boolean => Object.keys(given ?? {}).length === 0;
  return isEmpty(options) && !ourOptionsIn(config.reporter, 'playwright').every(isEmpty);
}

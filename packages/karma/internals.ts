/** Karma's objects as the reporter sees them, and every use of what Karma does not document. */
import type { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { format } from 'node:util';
import { unsupportedVersion } from '../../shared/toolkit.js';
import type { PageSettings } from './protocol.js';

export interface Config {
  readonly browsers: readonly string[];
  readonly files: { pattern: string; included?: boolean; served?: boolean; watched?: boolean }[];
  readonly plugins: unknown[];
  readonly client: { testwire?: PageSettings; readonly shardIndex?: unknown };
  readonly singleRun: boolean;
  readonly subunitReporter?: unknown;
  readonly coverageReporter?: { check?: unknown };
  readonly coverageIstanbulReporter?: { thresholds?: unknown };
  reporters: readonly string[];
  beforeMiddleware?: readonly string[];
  failOnEmptyTestSuite: boolean;
  failOnSkippedTests?: boolean;
}

export interface Browser {
  readonly id: string;
  readonly name: string;
  readonly lastResult: { readonly disconnected: boolean };
}

export interface SpecResult {
  readonly id?: unknown;
  readonly suite?: readonly string[];
  readonly description: string;
  readonly success: boolean;
  readonly skipped?: boolean;
  readonly time?: number;
  readonly log?: readonly unknown[];
}

export interface RunResults {
  readonly success: number;
  readonly failed: number;
  readonly skipped: number;
  /** Text, if the run could not begin. */
  readonly error: boolean | string;
  readonly disconnected?: boolean;
  readonly exitCode: number;
}

export interface Server extends EventEmitter {
  emitExitAsync: (code?: number) => Promise<number | undefined>;
}

export interface Launcher {
  /** In the order of `config.browsers`. */
  readonly _browsers?: readonly { readonly id: string }[];
}

interface Log {
  log: (this: Log, level: unknown, ...args: unknown[]) => void;
}

export interface Logger {
  create(name: string): object;
}

/** Reads the arguments of `karma start` as Karma does. `main` is the path of its entry point. */
export function parseArguments(main: string, args: readonly string[]): { configFile?: string } {
  const require = createRequire(main);
  const { VERSION } = require(main) as { VERSION: string };
  if (parseInt(VERSION) < 6 || /^6\.[0-2]\./.test(VERSION)) {
    throw unsupportedVersion('Karma', VERSION, 'the parseConfig of 6.3');
  }
  // Karma reads them from here, and so do many configs.
  const rest = args[0] === 'start' ? args.slice(1) : args;
  process.argv = [process.execPath, require.resolve('../bin/karma'), 'start', ...rest];
  return (require('./cli') as { process(): { configFile?: string } }).process();
}

/** The position in `config.browsers`, or -1 for a browser that was opened by hand. */
export function launchIndex(launcher: Launcher, id: string): number {
  return launcher._browsers?.findIndex((launched) => launched.id === id) ?? -1;
}

/** Reporters such as karma-coverage change the status in their exit hooks, and no event tells. */
export function onFinalStatus(server: Server, tell: (status: number) => void): void {
  const emitExit = server.emitExitAsync.bind(server);
  server.emitExitAsync = async (code) => {
    let status: number | undefined = 1;
    try {
      return (status = await emitExit(code));
    } finally {
      tell(status ?? 0);
    }
  };
}

const MAX_LOGGED_ERRORS = 20;
const loggedErrors: string[] = [];
const watchedLogs = new WeakSet<Log>();

/** Why a plugin did not load, or a browser did not start, Karma says only in its log. */
export function watchLog(logger: Logger): void {
  const prototype = Object.getPrototypeOf(logger.create('testwire')) as Log;
  if (watchedLogs.has(prototype)) return;
  watchedLogs.add(prototype);
  const { log } = prototype;
  prototype.log = function (level, ...args) {
    if (String(level) === 'ERROR' && loggedErrors.length < MAX_LOGGED_ERRORS) {
      loggedErrors.push(format(...args));
    }
    log.call(this, level, ...args);
  };
}

/** Karma makes its reporters after its frameworks, which may have failed by then. */
export function watchLogEarly(from: string): void {
  try {
    watchLog(createRequire(from)('karma/lib/logger') as Logger);
  } catch {
    // Karma is installed elsewhere. Its log is watched from when the reporter is made.
  }
}

export function takeLoggedErrors(): string[] {
  return loggedErrors.splice(0);
}

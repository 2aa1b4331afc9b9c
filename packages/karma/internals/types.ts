/** Karma's objects, as far as we use them. */
import type { EventEmitter } from 'node:events';
import type { PageSettings } from '../protocol.js';

export interface Config {
  readonly basePath: string;
  readonly frameworks: readonly string[];
  readonly browsers: readonly string[];
  readonly files: { pattern: string; included?: boolean; served?: boolean; watched?: boolean }[];
  readonly plugins: unknown[];
  readonly client: {
    testwire?: PageSettings;
    readonly shardIndex?: unknown;
    readonly totalShards?: unknown;
  };
  readonly browserConsoleLogOptions?: { readonly terminal?: boolean };
  readonly subunitReporter?: unknown;
  readonly coverageReporter?: { check?: unknown };
  readonly coverageIstanbulReporter?: { thresholds?: unknown };
  reporters: readonly string[];
  singleRun: boolean;
  autoWatch: boolean;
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
  get(service: string): unknown;
  start(): Promise<void>;
  emitExitAsync?: (code?: number) => Promise<number | undefined>;
}

export interface Launcher {
  /** In the order of `config.browsers`. */
  readonly _browsers?: readonly { readonly id: string }[];
}

export interface Logger {
  create(name: string): object;
}

export interface ServedFile {
  readonly path: string;
  /** What preprocessors have made of it. */
  readonly content?: unknown;
}

/** Turns the URLs in a text into paths, through the source maps that preprocessors have left. */
export type FormatError = (text: string) => string;

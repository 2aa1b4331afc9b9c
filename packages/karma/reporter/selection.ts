/** Turns a Karma run into a listing or a selection, which is not judged as the whole suite is. */
import { refuse, type Task } from '../../../shared/driver/index.js';
import { serveFirst } from '../internals/server.js';
import type { Config, Server } from '../internals/types.js';
import { Choices } from './choices.js';

/** What a browser found in its page. */
export interface Findings {
  readonly hasTests: boolean;
  readonly hasSkips: boolean;
}

export function isOfAngular(plugin: string): boolean {
  return /^@?angular-/.test(plugin);
}

/** Angular's own watcher would keep the process alive after Karma has ended. */
function isWatchedByAngular({ singleRun, frameworks, reporters }: Config): boolean {
  return !singleRun && [...frameworks, ...reporters].some(isOfAngular);
}

export class Selection {
  readonly choices = new Choices();
  readonly #config: Config;
  readonly #failsIfEmpty: boolean;
  readonly #failsOnSkips: boolean;

  /** Karma reads all of these settings after it has made its reporters. */
  constructor(config: Config, server: Server, { mode, wholeFiles, keepsChecks }: Task) {
    if (isWatchedByAngular(config)) {
      refuse('Angular is watching for changes, so it would never end. Add "--watch=false".');
    }
    this.#config = config;
    this.#failsIfEmpty = config.failOnEmptyTestSuite && (mode === 'list' || wholeFiles);
    this.#failsOnSkips = config.failOnSkippedTests === true && wholeFiles;
    config.singleRun = true;
    config.autoWatch = config.failOnEmptyTestSuite = config.failOnSkippedTests = false;
    if (!keepsChecks) {
      delete config.coverageReporter?.check;
      delete config.coverageIstanbulReporter?.thresholds;
    }
    serveFirst(server, this.choices.middleware);
  }

  /** Lets Karma fail a listing or a part after all, for what would fail the whole run. */
  judge(browsers: readonly Findings[]): void {
    this.#config.failOnEmptyTestSuite = this.#failsIfEmpty && !browsers.some((x) => x.hasTests);
    this.#config.failOnSkippedTests = this.#failsOnSkips && browsers.some((x) => x.hasSkips);
  }
}

/**
 * Mocha makes its reporter only after the files have loaded, and tells it nothing of global
 * fixtures. These wrappers start the session earlier, and report what fails around the tests.
 */
import type Mocha from 'mocha';
import type { Place } from '../../../shared/index.js';
import { beforeExiting } from '../../../shared/toolkit.js';
import {
  intercept,
  loadFilesNow,
  reporterOf,
  running,
  type Config,
  type ReporterClass,
} from '../internals.js';
import { watchLoading } from './loading.js';
import { NO_FILES } from './run-failure.js';
import type { Session } from './session.js';

export interface Starter {
  /** Starts a session if this Mocha is going to report to us. */
  startEarly(config: Config, reporter: ReporterClass | undefined): Session | undefined;
  /** Whether this reporter is ours, but tells its options only when it is made, as a subclass does. */
  startsLate?(reporter: ReporterClass): boolean;
}

type Call = () => unknown;
type OnRunning = (runner: Mocha.Runner, config: Config | undefined) => void;

const configOf = (mocha: Mocha): Config => mocha.options as Config;

/** Everything is kept by the root suite, which a Mocha, its runner and a wrapper's runner share. */
export class Lifecycle {
  readonly #starter: Starter;
  readonly #sessions = new WeakMap<Mocha.Suite, Session>();
  readonly #mochas = new WeakMap<Mocha.Suite, Mocha>();
  readonly #waiting = new WeakMap<Mocha.Suite, OnRunning>();

  constructor(starter: Starter) {
    this.#starter = starter;
    const { prototype, Runner } = running().Mocha;
    intercept(prototype, 'reporter', (mocha, call) => this.#configure(mocha, call));
    intercept(prototype, 'loadFiles', (mocha, call) => this.#load(mocha, call));
    intercept(prototype, 'loadFilesAsync', (mocha, call) => this.#load(mocha, call));
    intercept(prototype, 'run', (mocha, call) => this.#run(mocha, call));
    intercept(prototype, 'runGlobalSetup', (mocha, call, [runner]) => {
      if (runner instanceof Runner) this.#announce(runner, configOf(mocha));
      return this.#fixture(mocha, call, 'Global setup');
    });
    intercept(prototype, 'runGlobalTeardown', (mocha, call, [runner]) => {
      const tearDown = (): unknown =>
        this.#live(mocha.suite)?.tearDown(runner as Mocha.Runner, call) ?? call();
      return this.#fixture(mocha, tearDown, 'Global teardown');
    });
    for (const name of ['runAsync', 'run']) {
      intercept(Runner.prototype, name, (runner, call, args) => {
        this.#announce(runner, (args.at(-1) as { options?: Config } | undefined)?.options);
        return call();
      });
    }
  }

  mochaOf(suite: Mocha.Suite): Mocha | undefined {
    return this.#mochas.get(suite);
  }

  /** The session that was started early, or else a new one. */
  sessionFor<Found extends Session | undefined>(
    suite: Mocha.Suite,
    start: () => Found,
  ): Session | Found {
    const session = this.#live(suite) ?? start();
    if (session) this.#sessions.set(suite, session);
    return session;
  }

  /** Calls back with Mocha's own runner and config, before any fixture or test runs. */
  whenRunning(suite: Mocha.Suite, callback: OnRunning): void {
    this.#waiting.set(suite, callback);
  }

  #announce(runner: Mocha.Runner, config: Config | undefined): void {
    const callback = this.#waiting.get(runner.suite);
    this.#waiting.delete(runner.suite);
    callback?.(runner, config);
  }

  #live(suite: Mocha.Suite): Session | undefined {
    const session = this.#sessions.get(suite);
    return session?.isOver ? undefined : session;
  }

  #start(mocha: Mocha): Session | undefined {
    this.#mochas.set(mocha.suite, mocha);
    return this.sessionFor(mocha.suite, () =>
      this.#starter.startEarly(configOf(mocha), reporterOf(mocha)),
    );
  }

  /** For when Mocha fails before it has made the reporter. */
  #startAnyway(mocha: Mocha): Session | undefined {
    const Reporter = reporterOf(mocha);
    if (!this.#live(mocha.suite) && Reporter && this.#starter.startsLate?.(Reporter)) {
      new Reporter(new (running().Mocha.Runner)(mocha.suite), configOf(mocha));
    }
    return this.#live(mocha.suite);
  }

  /** Only Mocha's command is sure to run what it has configured; its config has `spec`. */
  #configure(mocha: Mocha, call: Call): unknown {
    const result = call();
    const { spec, watch, isWorker } = configOf(mocha);
    if (!spec || watch || isWorker) return result;
    try {
      this.#start(mocha);
    } catch {
      // Mocha would print "null" for a wrong option here. It is thrown again when the files load.
    }
    beforeExiting(() => {
      const begun = this.#sessions.has(mocha.suite);
      const session = begun ? this.#live(mocha.suite) : this.#startAnyway(mocha);
      if (mocha.files.length === 0) session?.giveUp(NO_FILES);
      if (!begun) session?.close();
    });
    return result;
  }

  #load(mocha: Mocha, call: Call): unknown {
    const { files } = mocha;
    mocha.files = this.#start(mocha)?.filesToLoad(files) ?? files;
    try {
      return this.#watch(mocha, call, watchLoading(mocha.suite));
    } finally {
      mocha.files = files;
    }
  }

  #run(mocha: Mocha, call: Call): unknown {
    const config = configOf(mocha);
    if (!this.#start(mocha)?.prunes || !config.parallel || mocha.suite.total() > 0) return call();
    mocha.parallelMode(false);
    // Mocha's command does not need the runner back, so there the files may be ES modules.
    if (config.spec) return mocha.loadFilesAsync().then(call);
    loadFilesNow(mocha);
    return call();
  }

  /** A listing runs no global fixture. */
  #fixture(mocha: Mocha, call: Call, heading: string): unknown {
    const session = this.#live(mocha.suite);
    if (!session) return call();
    return session.listing ? Promise.resolve({}) : this.#watch(mocha, call, () => ({}), heading);
  }

  /** Mocha gives up if `call` fails, so the session ends there. */
  #watch(mocha: Mocha, call: Call, scope: () => Place, heading?: string): unknown {
    const report = (error: unknown): never => {
      this.#startAnyway(mocha)?.giveUp(error, scope(), heading);
      throw error;
    };
    try {
      const result = call();
      return result instanceof Promise ? result.catch(report) : result;
    } catch (error) {
      return report(error);
    }
  }
}

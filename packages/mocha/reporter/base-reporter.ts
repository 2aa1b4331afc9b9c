import type Mocha from 'mocha';
import { resolveReporter, type Config, type Reporter } from '../internals.js';
import type { Session } from './session.js';

/** Marks our reporter and its subclasses, from whichever copy of this package they come. */
export const OUR_REPORTER = Symbol.for('testwire.mocha');

/** What Mocha sees of a session. Mocha runs one reporter, so this starts the one that prints. */
export class BaseReporter implements Reporter {
  static readonly [OUR_REPORTER] = true;
  #session: Session | undefined;
  #console: Reporter | undefined;

  protected follow(session: Session, runner: Mocha.Runner, config: Config): void {
    const name = session.consoleReporter;
    this.#session = session;
    this.#console = name ? new (resolveReporter(name))(runner, config) : undefined;
    session.follow(runner);
  }

  /** Called once, after global teardown, whereas the `end` event can come twice. */
  done(failures: number, exit: (failures: number) => void): void {
    this.#session?.finish(failures);
    if (!this.#console?.done) {
      exit(failures);
      return;
    }
    this.#console.done(failures, (counted) => {
      if (counted > failures) this.#session?.failedByConsoleReporter();
      exit(counted);
    });
  }
}

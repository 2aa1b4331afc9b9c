import { startRun, type Options } from '../../shared/index.js';
import { runningMocha } from './internals.js';
import { defineReporter } from './reporter/reporter.js';

export interface MochaOptions extends Options {
  /** The reporter that prints beside this one: `spec` by default, or `false` for none. */
  consoleReporter?: string | false;
}

const mocha = runningMocha();

/** Set it with `reporter: 'testwire/mocha'`, and its options with the `testwire` key or `-O`. */
const TestwireReporter: new (runner: never, options: never) => object = defineReporter(mocha, {
  startRun,
});

// Mocha 10 and 11 need the module itself to be the constructor.
export { TestwireReporter as default, TestwireReporter as 'module.exports' };

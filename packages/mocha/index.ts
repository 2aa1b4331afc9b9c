import type { Options } from '../../shared/index.js';
import { ConfiguredReporter } from './reporter/reporter.js';

export interface MochaOptions extends Options {
  /** The reporter that prints beside this one: `spec` by default, or `false` for none. */
  consoleReporter?: string | false;
}

ConfiguredReporter.watchMocha();

/** Set it with `reporter: 'testwire/mocha'`, and its options with the `testwire` key or `-O`. */
const TestwireReporter: new (
  runner: object,
  options?: object,
) => { done(failures: number, exit: (failures: number) => void): void } =
  ConfiguredReporter as never;

// Mocha 11 and older need the module itself to be the constructor.
export { TestwireReporter as default, TestwireReporter as 'module.exports' };

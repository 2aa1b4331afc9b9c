import { startRun, type Options } from '../../shared/index.js';
import { watchLogEarly } from './internals.js';
import { defineReporter } from './reporter/reporter.js';

export interface KarmaOptions extends Options {
  /** Makes the name of the browser's launcher the first token of each id. */
  browserPrefix?: boolean;
}

watchLogEarly(import.meta.url);

/** Add it to `plugins`, and `'subunit'` to `reporters`. Its options go in `subunitReporter`. */
const plugin: { 'reporter:subunit': ['factory', (...services: never[]) => object] } = {
  'reporter:subunit': defineReporter({ startRun, mode: 'run' }),
};

// Karma takes the module itself for the plugin.
export { plugin as default, plugin as 'module.exports' };

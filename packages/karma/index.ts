import { taskFromCommand } from '../../shared/driver/index.js';
import type { Options } from '../../shared/index.js';
import { startSelectingRun } from '../../shared/toolkit.js';
import { watchLogEarly } from './internals/log.js';
import { provideReporter } from './reporter/provider.js';

export interface KarmaOptions extends Options {
  /** Makes the name of the browser's launcher the first token of each id. */
  browserPrefix?: boolean;
}

watchLogEarly();

/** Add it to `plugins`, and `'subunit'` to `reporters`. Its options go in `subunitReporter`. */
const plugin: { 'reporter:subunit': ['factory', (...services: never[]) => object] } = {
  'reporter:subunit': provideReporter(() => ({
    startRun: startSelectingRun,
    task: taskFromCommand('karma'),
  })),
};

// Karma takes the module itself for the plugin.
export { plugin as default, plugin as 'module.exports' };

import type { Options } from '../../shared/index.js';
import { ConfiguredReporter } from './reporter/reporter.js';

/** Add it to the config as `reporter: [['list'], ['testwire/playwright', options]]`. */
const TestwireReporter: new (options?: Options) => object = ConfiguredReporter;

export { TestwireReporter as default, TestwireReporter as 'module.exports', type Options };

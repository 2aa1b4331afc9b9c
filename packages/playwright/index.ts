import type { Reporter } from '@playwright/test/reporter';
import type { Options } from '../../shared/index.js';
import { ConfiguredReporter } from './reporter/reporter.js';

/** Add it to the config as `reporter: [['list'], ['testwire/playwright', options]]`. */
const TestwireReporter: new (options?: Options) => Reporter = ConfiguredReporter;

export { TestwireReporter as default, TestwireReporter as 'module.exports', type Options };

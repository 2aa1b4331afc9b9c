import type { Reporter } from 'vitest/node';
import type { Options } from '../../shared/index.js';
import { ConfiguredReporter } from './reporter/reporter.js';

export type { Options };

/** Add it to `test.reporters` as `['testwire/vitest', options]`, or as an instance. */
const TestwireReporter: new (options?: Options) => Reporter = ConfiguredReporter;

export { TestwireReporter as default, TestwireReporter as 'module.exports' };

import { ConfiguredReporter } from './reporter/reporter.js';

export type { Options } from '../../shared/index.js';

/** Add it to Jest's config with `reporters: ['default', ['testwire/jest', options]]`. */
const TestwireReporter: new (globalConfig: never, options?: never) => object = ConfiguredReporter;

export { TestwireReporter as default, TestwireReporter as 'module.exports' };

/** The reporter that the driver adds. Playwright loads it by its path, and gives it no options. */
export { CommandReporter as default } from './reporter.js';

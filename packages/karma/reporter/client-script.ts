import type { Task } from '../../../shared/driver/index.js';
import { builtFile } from '../../../shared/toolkit.js';
import type { Config } from '../internals/types.js';
import { TEST_FRAMEWORKS } from '../protocol.js';
import { isParallel } from './places.js';

/** These replace `describe` and `it`, and our script has to meet theirs. */
const REPLACES_GLOBALS = /\/karma-jasmine-html-reporter\/.*\/boot\.js$|\/karma-parallelizer\.js$/;

/** Puts our script into the page, after the adapter. Returns false for other test frameworks. */
export function addClientScript(config: Config, task: Task | undefined): boolean {
  const files = config.files.map(({ pattern }) => pattern.replaceAll('\\', '/'));
  const frameworks = files.map((file) => {
    return TEST_FRAMEWORKS.find((name) => file.endsWith(`/karma-${name}/lib/adapter.js`));
  });
  // Each adapter replaces `__karma__.start`, so only the last one runs.
  const adapter = frameworks.findLastIndex(Boolean);
  const framework = frameworks[adapter];
  if (!framework) return false;

  const { mode = 'run', ignoresFocus = false } = task ?? {};
  config.client.testwire = { framework, mode, ignoresFocus, parallel: isParallel(config) };
  const last = files.findLastIndex((file, at) => at === adapter || REPLACES_GLOBALS.test(file));
  const pattern = builtFile('karma-client.js').replaceAll('\\', '/');
  config.files.splice(last + 1, 0, { pattern, included: true, served: true, watched: false });
  return true;
}

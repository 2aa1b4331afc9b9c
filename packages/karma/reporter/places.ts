/** Which browser a test belongs to, in its id and in its route code. */
import type { Place } from '../../../shared/index.js';
import { launchIndex } from '../internals/server.js';
import type { Browser, Config, Launcher } from '../internals/types.js';

/** karma-parallel starts each browser several times, and deals the suites out among them. */
export function isParallel({ frameworks }: Config): boolean {
  return frameworks.includes('parallel');
}

/** Under karma-parallel the number of browsers depends on the machine, and ids must not. */
export function hasSeveralBrowsers(config: Config): boolean {
  return config.browsers.length > 1 || isParallel(config);
}

/** A launcher's name in the config is the same in every run, unlike the browser's name and id. */
export function placeOf(
  browser: Browser,
  { config, launcher }: { config: Config; launcher: Launcher },
  prefixed: boolean,
): Place {
  const index = launchIndex(launcher, browser.id);
  const launched = config.browsers[index];
  const distinct = isParallel(config) ? [...new Set(config.browsers)] : config.browsers;
  const repeat = distinct.slice(0, index + 1).filter((x) => x === launched).length;
  const name = launched && repeat > 1 ? `${launched}~${repeat}` : launched;
  const alone = name !== undefined && distinct.length === 1;
  return {
    project: prefixed ? (name ?? browser.name) : undefined,
    // In a route code, `/` parts the steps of a route.
    route: alone ? undefined : (name ?? browser.id).replaceAll('/', '_'),
  };
}

/** Why a plugin did not load, or a browser did not start, Karma says only in its log. */
import { format } from 'node:util';
import { karmaHas, loadedModule } from './modules.js';
import type { Logger } from './types.js';

interface Log {
  log?: (this: Log, level: unknown, ...args: unknown[]) => void;
}

const MAX_LOGGED_ERRORS = 20;
const loggedErrors: string[] = [];
const watchedLogs = new WeakSet<Log>();

export function watchLog(logger: Logger): void {
  const prototype = Object.getPrototypeOf(logger.create('testwire')) as Log;
  if (watchedLogs.has(prototype)) return;
  watchedLogs.add(prototype);
  const { log } = prototype;
  if (!karmaHas(log, 'Logger#log', 'the errors in its log are not reported')) return;
  prototype.log = function (level, ...args) {
    if (String(level) === 'ERROR' && loggedErrors.length < MAX_LOGGED_ERRORS) {
      loggedErrors.push(format(...args));
    }
    log?.call(this, level, ...args);
  };
}

/** Karma makes its reporters after its frameworks, which may have failed by then. */
export function watchLogEarly(): void {
  const logger = loadedModule('logger') as Partial<Logger> | undefined;
  if (logger?.create) watchLog(logger as Logger);
}

export function takeLoggedErrors(): string[] {
  return loggedErrors.splice(0);
}

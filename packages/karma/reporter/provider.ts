/** How Karma's injector makes the reporter. */
import { watchLog } from '../internals/log.js';
import type { Config, FormatError, Launcher, Logger, Server } from '../internals/types.js';
import { ConfiguredReporter, type Caller } from './reporter.js';

/** `findCaller` is asked for each server, since a program may start several. */
export function provideReporter(
  findCaller: () => Caller,
): ['factory', (...services: never[]) => object] {
  function create(
    config: Config,
    server: Server,
    launcher: Launcher,
    logger: Logger,
    formatError: FormatError,
    done: unknown,
  ): object {
    watchLog(logger);
    const karma = { config, server, launcher, formatError, embedded: done !== process.exit };
    new ConfiguredReporter(karma, findCaller()).listen();
    // `karma run` adds its own output to the `adapters` of every reporter.
    return { adapters: [] };
  }
  create.$inject = ['config', 'server', 'launcher', 'logger', 'formatError', 'done'];
  return ['factory', create];
}

/** The uses of a running server that Karma does not document. */
import type {
  IncomingMessage,
  RequestListener,
  Server as WebServer,
  ServerResponse,
} from 'node:http';
import { isAtLeast, judgesAmong } from '../../../shared/toolkit.js';
import { karmaHas, karmaVersion } from './modules.js';
import type { Launcher, Server } from './types.js';

export type Middleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: () => void,
) => void;

/** The position in `config.browsers`, or -1 for a browser that was opened by hand. */
export function launchIndex({ _browsers }: Launcher, id: string): number {
  karmaHas(_browsers, 'Launcher#_browsers', 'browsers do not go by their names in the config');
  return _browsers?.findIndex((launched) => launched.id === id) ?? -1;
}

/** The names of those that may fail a run, but for coverage, whose thresholds are in the config. */
export function judgingReporters(server: Server): string[] {
  const { _reporters } = server.get('reporter') as { _reporters?: object[] };
  karmaHas(_reporters, 'MultiReporter#_reporters', "a failed test hides other reporters' verdicts");
  return judgesAmong(_reporters).filter((name) => !name.startsWith('Coverage'));
}

/** Reporters such as karma-coverage change the status in their exit hooks, and no event tells. */
export function onFinalStatus(server: Server, tell: (status: number) => void): void {
  const emitExit = server.emitExitAsync?.bind(server);
  if (!emitExit) {
    // Up to Karma 6.0, exit hooks had no say in the status.
    karmaHas(
      !isAtLeast(karmaVersion(), '6.1.0'),
      'Server#emitExitAsync',
      'a missed threshold may go unexplained',
    );
    return;
  }
  server.emitExitAsync = async (code) => {
    let status: number | undefined = 1;
    try {
      return (status = await emitExit(code));
    } finally {
      tell(status ?? 0);
    }
  };
}

/** Karma has read `beforeMiddleware` by the time it makes reporters, and a proxy may hide the rest. */
export function serveFirst(server: Server, middleware: Middleware): void {
  server.once('listening', () => {
    const web = server.get('webServer') as WebServer;
    const listeners = (web as Partial<WebServer>).listeners?.('request') as
      RequestListener[] | undefined;
    if (
      !karmaHas(
        listeners?.length,
        "a web server with a listener for 'request'",
        'no test can be left out',
      ) ||
      !listeners
    )
      return;
    web.removeAllListeners('request').on('request', (request, response) => {
      middleware(request, response, () => {
        for (const listener of listeners) listener.call(web, request, response);
      });
    });
  });
}

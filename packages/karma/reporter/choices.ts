/** Tells each page which tests to run. Its question comes by socket, and the answer goes by HTTP. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { CHOICE_PATH } from '../protocol.js';

export class Choices {
  /** By ticket. Either the answer or the request for it may come first. */
  readonly #meetings = new Map<string, { tests?: readonly number[]; response?: ServerResponse }>();

  readonly answer = (ticket: string, tests: readonly number[]): void => {
    this.#meet(ticket, { tests });
  };

  readonly middleware = (
    request: IncomingMessage,
    response: ServerResponse,
    next: () => void,
  ): void => {
    const [, ticket] = request.url?.split(`/${CHOICE_PATH}?`) ?? [];
    if (ticket === undefined) next();
    else this.#meet(ticket, { response });
  };

  #meet(
    ticket: string,
    arrival: { tests: readonly number[] } | { response: ServerResponse },
  ): void {
    const { tests, response } = { ...this.#meetings.get(ticket), ...arrival };
    if (!tests || !response) {
      this.#meetings.set(ticket, arrival);
      return;
    }
    this.#meetings.delete(ticket);
    response.writeHead(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' });
    response.end(JSON.stringify(tests));
  }
}

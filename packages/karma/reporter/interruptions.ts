/** What has stopped a browser's page, and whether that fails the run. */
import type { Run } from '../../../shared/index.js';
import type { Browser } from '../internals/types.js';
import { withPaths } from './errors.js';
import type { Frames } from './frames.js';

export class Interruptions {
  /** Why the page stopped, if it did. */
  cause: string | undefined;

  readonly #run: Run;
  readonly #browser: Browser;
  readonly #frames: Frames;
  #errorIsRepeat = false;
  /** How the connection was lost. It is no failure if a restart makes up for it. */
  #lost: string | undefined;

  constructor({ run, browser, frames }: { run: Run; browser: Browser; frames: Frames }) {
    this.#run = run;
    this.#browser = browser;
    this.#frames = frames;
  }

  error(error: unknown, { disconnected }: Browser['lastResult']): void {
    if (this.#errorIsRepeat) return;
    const { name } = this.#browser;
    const summary = typeof error === 'string' ? error.split('\n', 1).join() : 'an error';
    this.cause ??= `${name} stopped: ${summary}`;
    if (disconnected) {
      this.#lost ??= `${name}: ${summary}`;
      this.#run.suspect(this.#lost);
    } else {
      this.#run.fail(withPaths(error, this.#frames), {}, name);
    }
  }

  /** Karma's adapter is about to end the run, with errors that we have reported already. */
  suiteFailed(): void {
    this.#errorIsRepeat = true;
    this.cause ??= 'Karma ends the run when a suite fails';
  }

  /** The page has loaded again. Returns why it had stopped. */
  restart(): string {
    const cause = this.cause ?? `${this.#browser.name} loaded the page again`;
    this.cause = this.#lost = undefined;
    return cause;
  }

  finish(): void {
    if (this.#lost) this.#run.fail(this.#lost);
  }
}

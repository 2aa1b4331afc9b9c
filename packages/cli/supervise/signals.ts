/** The ways in which a child is asked to end: a signal to this process, or a time limit. */
import { ENDING_SIGNALS } from '../../../shared/process/exit.js';
import type { Child } from './child.js';

const SIGNALS = [...ENDING_SIGNALS, 'SIGQUIT'] as const;
/** npm passes on a Ctrl-C that the terminal has sent us too. A later signal is a second one. */
const SAME_SIGNAL_MS = 1000;
/** How long a child that was told to stop has for its teardown. */
const STOP_MS = 5000;

/** Make it before the child, which may start processes of its own before this one is scheduled again. */
export class Interruptions {
  /** The first signal that this process received. */
  forwarded: NodeJS.Signals | undefined;
  stopped = false;
  readonly #stop: AbortSignal | undefined;
  #child: Child | undefined;
  #forwardedAt = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(stop: AbortSignal | undefined) {
    this.#stop = stop;
    for (const signal of SIGNALS) process.on(signal, this.#forward);
  }

  aimAt(child: Child): void {
    this.#child = child;
    if (this.#stop?.aborted) this.#askToStop();
    else this.#stop?.addEventListener('abort', this.#askToStop);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#stop?.removeEventListener('abort', this.#askToStop);
    for (const signal of SIGNALS) process.off(signal, this.#forward);
  }

  readonly #forward = (signal: NodeJS.Signals): void => {
    if (!this.forwarded) {
      [this.forwarded, this.#forwardedAt] = [signal, performance.now()];
      this.#child?.forward(signal);
    } else if (performance.now() - this.#forwardedAt > SAME_SIGNAL_MS)
      this.#child?.signal('SIGKILL');
  };

  readonly #askToStop = (): void => {
    this.stopped = true;
    this.#child?.signal('SIGTERM');
    this.#timer = setTimeout(() => this.#child?.signal('SIGKILL'), STOP_MS);
  };
}

/** Finds the reporters that may fail a run from their `onEnd`, and leaves their verdicts open. */
import path from 'node:path';
import type { FullConfig, Reporter } from '@playwright/test/reporter';
import type { Run } from '../../../shared/index.js';
import { loadedClass, namesOurReporter, verdictOf } from '../../../shared/toolkit.js';
import { BaseReporter } from './base-reporter.js';

export class OtherReporters {
  readonly #run: Run;
  /** The files of those whose `onEnd` we do not see. */
  readonly #unwatched: Set<string>;

  /** Playwright must have loaded them by now. */
  constructor(run: Run, { reporter }: FullConfig) {
    const files = reporter.map(([name]) => name).filter((name) => path.isAbsolute(name));
    this.#run = run;
    this.#unwatched = new Set(files.filter((file) => !namesOurReporter(file, 'playwright')));
    for (const file of this.#unwatched) void this.#watch(file);
  }

  afterFailure(): void {
    for (const file of this.#unwatched) this.#leaveOpen(file);
  }

  async #watch(file: string): Promise<void> {
    const found = await loadedClass<Reporter>(file);
    if (!found) return;
    const { prototype } = found;
    const onEnd = Reflect.get(prototype, 'onEnd');
    // As a field of the instance, it is out of reach.
    if (!onEnd && /\bonEnd\b/.test(String(found))) return;
    this.#unwatched.delete(file);
    if (!onEnd || onEnd === Reflect.get(BaseReporter.prototype, 'onEnd')) return;

    const leaveOpen = (): void => this.#leaveOpen(file);
    prototype.onEnd = async function (result) {
      const hasFailed = result.status !== 'passed';
      const answer = await onEnd.call(this, result);
      // One that takes the result may object only to a run that has passed.
      if (hasFailed && (onEnd.length > 0 || answer?.status)) leaveOpen();
      return answer ?? undefined;
    };
  }

  #leaveOpen(file: string): void {
    this.#run.check(verdictOf(this.#run.relativePath(file)));
  }
}

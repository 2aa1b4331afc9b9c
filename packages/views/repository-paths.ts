/** CI services count paths from the root of the repository, and a job may work further down. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { ReportedPlace } from '../../shared/model/events.js';
import { folderBelow } from '../../shared/process/paths.js';
import { checkoutOnCi } from '../../shared/process/repository.js';
import { pathFrom } from './names.js';

const OUTSIDE = /^(\.\.([\\/]|$)|[\\/]|[a-z]+:)/i;

export class RepositoryPaths {
  /** The root, or off CI the working directory. */
  readonly root = checkoutOnCi('.') ?? '.';
  readonly #folder = folderBelow(this.root, path.resolve('.'));
  #recent: { local: string; whole: string | undefined } | undefined;

  /** The path of one of a run's files. Undefined if it lies outside the repository. */
  of(place: ReportedPlace | undefined, file: string): string | undefined {
    if (OUTSIDE.test(file) && !file.startsWith('..')) return undefined;
    const local = pathFrom(place, file);
    if (this.#recent?.local !== local) this.#recent = { local, whole: this.#fromRoot(local) };
    return this.#recent.whole;
  }

  #fromRoot(local: string): string | undefined {
    const folder = this.#folder;
    // A report that was written at the root, or read from JUnit XML, has the folder in it already.
    const isWhole = !folder || (local.startsWith(`${folder}/`) && !existsSync(local));
    const whole = path.posix.join(isWhole ? '' : folder, local);
    return OUTSIDE.test(whole) ? undefined : whole;
  }
}

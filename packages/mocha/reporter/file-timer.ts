/**
 * Times and ends files. Mocha knows only one tree, and runs the tests at its root before any
 * suite, so a file is the sum of its members there.
 */
import type Mocha from 'mocha';
import type { Run } from '../../../shared/index.js';
import { fileOf } from './places.js';

type Member = Mocha.Suite | Mocha.Test;

export class FileTimer {
  readonly #run: Pick<Run, 'timeFile' | 'endFile'>;
  readonly #root: Mocha.Suite;
  #lastMembers: Map<string | undefined, Member> | undefined;
  #member: Member | undefined;
  #file: string | undefined;
  #since: number | undefined;

  constructor(run: Pick<Run, 'timeFile' | 'endFile'>, root: Mocha.Suite) {
    this.#run = run;
    this.#root = root;
  }

  /** A member of the root suite begins, so the one before it is over. */
  enter(member: Member, time: number): void {
    const file = fileOf(member);
    this.#lastMembers ??= this.#findLastMembers();
    if (file !== this.#file) {
      this.pause(time);
      const isDone = this.#file && this.#lastMembers.get(this.#file) === this.#member;
      if (isDone) this.#run.endFile({ file: this.#file });
    }
    this.#member = member;
    this.#file = file;
    this.#since ??= time;
  }

  /** What follows, such as a root hook after all tests, is no file's. */
  pause(time: number): void {
    if (this.#file && this.#since !== undefined) {
      this.#run.timeFile({ file: this.#file }, time - this.#since);
    }
    this.#since = undefined;
  }

  #findLastMembers(): Map<string | undefined, Member> {
    const last = new Map<string | undefined, Member>();
    for (const test of this.#root.tests) last.set(fileOf(test), test);
    for (const suite of this.#root.suites) if (suite.total() > 0) last.set(fileOf(suite), suite);
    return last;
  }
}

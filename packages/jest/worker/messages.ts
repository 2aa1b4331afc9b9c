/** Adds to the messages that jest-circus sends about a test, which name it by its titles alone. */
import type { TestCaseResult } from '@jest/test-result';
import type { Circus } from '@jest/types';
import { locationOf } from '../internals/circus.js';
import type { Declaration, Note } from '../protocol.js';
import type { Bodies } from './bodies.js';
import { relatedErrors } from './related-errors.js';

type Test = Circus.TestEntry;
type Kind = 'start' | 'result' | 'todo';

export type Send = (name: string, payload: unknown) => unknown;
export type FileIdentity = Pick<Declaration, 'path' | 'projectId'>;

export class Messages {
  /** Each test's position in the declaration. */
  readonly indexes = new Map<Test, number>();
  /** A message came that no event had led us to expect. */
  hadSurprise = false;

  readonly #file: FileIdentity;
  readonly #bodies: Bodies;
  readonly #send: Send;
  /** Circus sends one message for each of these, in the same order. */
  readonly #expected: Record<Kind, Test[]> = { start: [], result: [], todo: [] };

  constructor(file: FileIdentity, bodies: Bodies, send: Send) {
    this.#file = file;
    this.#bodies = bodies;
    this.#send = send;
  }

  expect(kind: Kind, test: Test): void {
    this.#expected[kind].push(test);
  }

  readonly forward: Send = (name, payload) => {
    if (name !== 'test-case-start' && name !== 'test-case-result') return this.#send(name, payload);
    const [path, details] = payload as [string, TestCaseResult];
    const ending = details.status === 'todo' ? 'todo' : 'result';
    const test = this.#expected[name === 'test-case-start' ? 'start' : ending].shift();
    const index = test && this.indexes.get(test);
    this.hadSurprise ||= !test;
    if (!test || index === undefined) return this.#send(name, payload);

    const additions =
      name === 'test-case-start'
        ? { corrections: { startedAt: this.#bodies.startOf(test) } }
        : this.#additionsToResult(test, details);
    const testwire: Note = { projectId: this.#file.projectId, index, ...additions };
    return this.#send(name, [path, { ...details, testwire }]);
  };

  #additionsToResult(test: Test, result: TestCaseResult): Pick<Note, 'output' | 'corrections'> {
    const { output, times } = this.#bodies.end(test);
    if (result.status !== 'failed') return { output, corrections: times };
    const failureDetails = Array.from(result.failureDetails, relatedErrors);
    const location = result.location ?? locationOf(test, this.#file.path);
    return { output, corrections: { ...times, failureDetails, location } };
  }
}

/**
 * Merges a run with its reruns, so that each test has its latest result. Only the reruns are held in
 * memory: the other inputs stream past them.
 */
import { isAboutInput, type RunEvent, type TestResult } from '../../../shared/model/events.js';
import { Fingerprints } from '../fingerprints.js';
import type { Batches } from '../read/stages.js';
import { follows, latestOf, type Occurrence, type Origin } from './attempts.js';
import { shareKey } from './shares.js';
import { inOrderOfTime, mergeKey, surveyOf, timingKey, type Input, type Survey } from './survey.js';

const BATCH_SIZE = 1000;

function mayFollow(later: Survey, earlier: Survey): boolean {
  const isSibling = (share: string): boolean => share !== '' && !earlier.shares.has(share);
  return earlier.shares.has('') || ![...later.shares].every(isSibling);
}

class Latest {
  readonly #surveys: readonly Survey[];
  readonly #numbers: Fingerprints;
  readonly #reruns = new Set<Survey>();
  /** For each key, how many results the other inputs have, counted up to 2. */
  readonly #streamed: Uint8Array;
  readonly #held = new Map<number, Occurrence[]>();

  constructor(surveys: readonly Survey[], numbers: Fingerprints) {
    this.#surveys = surveys;
    this.#numbers = numbers;
    this.#streamed = new Uint8Array(numbers.size);
    const seen = new Uint8Array(numbers.size);
    for (const [index, survey] of surveys.entries()) {
      const isRerun =
        surveys.slice(0, index).some((earlier) => mayFollow(survey, earlier)) &&
        survey.keys.some((key) => seen[key]);
      if (isRerun) this.#reruns.add(survey);
      for (const key of survey.keys.splice(0)) {
        seen[key] = 1;
        if (!isRerun) this.#streamed[key] = this.#streamed[key] ? 2 : 1;
      }
    }
  }

  async *batches(): Batches {
    const others = this.#surveys.filter((survey) => !this.#reruns.has(survey));
    for (const survey of [...this.#reruns, ...others]) {
      const input = this.#surveys.indexOf(survey);
      const isAnswered = this.#isAnswered(survey);
      for await (const events of survey.read()) {
        yield events.flatMap((event) => {
          if (event.type !== 'finished') return event;
          if (event.test.entry === 'gap' && isAnswered) return [];
          if (isAboutInput(event.test)) return event;
          return this.#take(event.test, input, this.#reruns.has(survey));
        });
      }
    }
    for (const keys = [...this.#held.keys()]; keys.length > 0;) {
      yield keys.splice(0, BATCH_SIZE).flatMap((key) => this.#release(key));
    }
  }

  /** Whether a rerun has taken over whatever this input left open. */
  #isAnswered({ passes }: Survey): boolean {
    const answered = this.#surveys.flatMap((x) => x.passes.flatMap((y) => y.follows?.passes ?? []));
    return passes.length > 0 && passes.every(({ id }) => answered.includes(id));
  }

  #take(whole: TestResult, input: number, isRerun: boolean): RunEvent | RunEvent[] {
    const origin = { input, share: shareKey(whole) };
    const result = whole.timings ? this.#withFirstTimes(whole, origin) : whole;
    const key = this.#numbers.numberOf(mergeKey(result));
    const held = this.#held.get(key);
    if (!held && !isRerun) return { type: 'finished', test: result };
    this.#held.set(key, [...(held ?? []), { input, share: origin.share, result }]);
    return isRerun || this.#streamed[key] !== 1 ? [] : this.#release(key);
  }

  #release(key: number): RunEvent[] {
    const occurrences = this.#held.get(key)?.sort((a, b) => a.input - b.input) ?? [];
    this.#held.delete(key);
    return latestOf(occurrences).map((test) => ({ type: 'finished', test }));
  }

  /** A rerun has only some of a file's tests, so its time would misguide `--split`. */
  #withFirstTimes(result: TestResult, origin: Origin): TestResult {
    const timings = result.timings?.filter((timing) =>
      this.#surveys.every(({ timed }, input) => {
        const shares = [...(timed.get(timingKey(result, timing)) ?? [])];
        return !shares.some((share) => follows(origin, { input, share }));
      }),
    );
    return { ...result, timings: timings?.length ? timings : undefined };
  }
}

export async function* latestResults(inputs: readonly Input[]): Batches {
  const numbers = new Fingerprints();
  const surveys: Survey[] = [];
  for (const input of inputs) surveys.push(await surveyOf(input, numbers));
  yield* new Latest(inOrderOfTime(surveys), numbers).batches();
}

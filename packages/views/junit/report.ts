/** JUnit XML, as GitLab and Jenkins read it. */
import { PackedText, Packer } from '../../../shared/bryton/packed-text.js';
import type { RunEvent, Sink, TestResult } from '../../../shared/model/events.js';
import { warn } from '../../../shared/process/files.js';
import type { Destination } from '../../../shared/sinks/destination.js';
import { durationOf } from '../../reports/describe.js';
import { Fingerprints } from '../../reports/fingerprints.js';
import { pathFrom } from '../names.js';
import { RepositoryPaths } from '../repository-paths.js';
import { namesOf, suiteOf } from './naming.js';
import { PrintedText } from './printed.js';
import { problemOf, testCase } from './test-case.js';
import { seconds, xmlAttribute, xmlText } from './xml.js';

const GITLAB_LIMIT = 30e6;

interface Counts {
  tests: number;
  failures: number;
  errors: number;
  skipped: number;
}

interface Suite extends Counts {
  milliseconds: number;
  readonly start: number | undefined;
  readonly file: string | undefined;
  readonly cases: PackedText;
}

function countAttributes({ tests, failures, errors, skipped }: Counts, time: number): string {
  const counts = `tests="${tests}" failures="${failures}" errors="${errors}" skipped="${skipped}"`;
  return `${counts} time="${seconds(time)}"`;
}

/** Counts come before the cases, so nothing is written until the end. */
export class JunitReport implements Sink {
  readonly #destination: Destination;
  readonly #suites = new Map<string, Suite>();
  /** The whole times of suites, with loading and hooks, where the input has them. */
  readonly #wholeTimes = new Map<string, number>();
  readonly #totals: Counts = { tests: 0, failures: 0, errors: 0, skipped: 0 };
  readonly #packer = new Packer();
  readonly #printed = new PrintedText();
  readonly #paths = new RepositoryPaths();
  readonly #names = new Fingerprints();
  readonly #repeats = new Map<number, number>();
  readonly #notes = new Set<string>();
  #caseBytes = 0;

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(events: readonly RunEvent[]): void {
    for (const event of events) {
      if (event.type === 'finished') this.#add(event.test);
      else if (event.type === 'note') this.#notes.add(event.text);
    }
  }

  end(): void {
    let bytes = this.#caseBytes - this.#printed.heldBytes;
    for (const piece of this.#document(false)) bytes += Buffer.byteLength(piece);
    const dropsOutput = this.#printed.fitInto(GITLAB_LIMIT * 0.98 - bytes);
    this.#destination.write(this.#document(true));
    this.#destination.close();

    if (bytes >= GITLAB_LIMIT * 0.98) {
      const size = `${Math.round(bytes / 1e6)} MB even without what the tests printed`;
      warn(`the JUnit XML takes ${size}, and GitLab reads only files under 30 MB.`);
    } else if (dropsOutput) {
      warn("what tests printed is left out of the JUnit XML, to keep it under GitLab's 30 MB.");
    }
  }

  #add(result: TestResult): void {
    const { place, route } = result;
    const names = namesOf(result);
    const suite = this.#suites.get(names.suite) ?? this.#open(names.suite, result);
    const problem = problemOf(result);
    for (const counts of [suite, this.#totals]) {
      counts.tests++;
      if (problem) counts[problem]++;
    }
    suite.milliseconds += durationOf(result) ?? 0;
    for (const { project, file, titles, duration } of result.timings ?? []) {
      const name = suiteOf(
        { prefix: place?.prefix, folder: place?.folder, project, file, titles },
        route,
      );
      this.#wholeTimes.set(name, (this.#wholeTimes.get(name) ?? 0) + duration);
    }

    const { className } = names;
    const name = names.name + this.#repeatSuffix(`${className}\0${names.name}`);
    const xml = testCase(result, { className, name }, this.#printed, this.#paths);
    this.#caseBytes += Buffer.byteLength(xml);
    suite.cases.append(xml);
  }

  #open(name: string, { place, start }: TestResult): Suite {
    const file = place?.file && (this.#paths.of(place, place.file) ?? pathFrom(place, place.file));
    const cases = new PackedText(this.#packer);
    const suite = {
      tests: 0,
      failures: 0,
      errors: 0,
      skipped: 0,
      milliseconds: 0,
      start,
      file,
      cases,
    };
    this.#suites.set(name, suite);
    return suite;
  }

  /** GitLab shows only one of several cases with the same name, and it may be one that passed. */
  #repeatSuffix(fullName: string): string {
    const known = this.#names.size;
    const number = this.#names.numberOf(fullName);
    if (number === known) return '';
    const repeat = (this.#repeats.get(number) ?? 1) + 1;
    this.#repeats.set(number, repeat);
    return ` #${repeat}`;
  }

  *#document(withCases: boolean): Generator<string> {
    const timeOf = (name: string, suite: Suite): number =>
      this.#wholeTimes.get(name) ?? suite.milliseconds;
    let total = 0;
    for (const [name, suite] of this.#suites) total += timeOf(name, suite);
    yield '<?xml version="1.0" encoding="UTF-8"?>\n';
    yield `<testsuites ${countAttributes(this.#totals, total)}>\n`;

    // The root has no room for text, so the notes are the output of the first suite.
    let notes = [...this.#notes].map((note) => `${xmlText(note)}\n`).join('');
    for (const [name, suite] of this.#suites) {
      const time = suite.start === undefined ? undefined : new Date(suite.start).toISOString();
      const timestamp = time ? ` timestamp="${time.slice(0, 19)}"` : '';
      const file = suite.file ? ` file="${xmlAttribute(suite.file)}"` : '';
      const counts = countAttributes(suite, timeOf(name, suite));
      yield `  <testsuite name="${xmlAttribute(name)}" ${counts}${timestamp}${file}>\n`;
      if (withCases) for (const xml of suite.cases.pieces()) yield this.#printed.fillIn(xml);
      if (notes) yield `    <system-out>${notes}</system-out>\n`;
      notes = '';
      yield '  </testsuite>\n';
    }
    yield '</testsuites>\n';
  }
}

/** JUnit XML, as GitLab and Jenkins read it. */
import path from 'node:path';
import {
  attachedText,
  isFailure,
  type Attachment,
  type RunEvent,
  type Sink,
  type TestResult,
} from '../../../../shared/model/events.js';
import type { Destination } from '../../../../shared/sinks/destination.js';
import {
  durationOf,
  earlierAttempts,
  failureAttachments,
  failureText,
  headline,
  textAttachments,
} from '../describe.js';
import { Fingerprints } from '../fingerprints.js';
import { xmlAttribute, xmlText } from './xml.js';

const UP_TO_FILE = /^.*?\.[cm]?[jt]sx?(?=\.(?!(?:test|spec)\.[cm]?[jt]s).)/;
/** A dot within parameters, a number or a sentence does not part a class from its test. */
const UP_TO_LAST_DOT = /^[^([]+(?=\.[^\s\d.])/;
const IMAGE_PATH = /^[^\n\]]+\.(png|jpe?g|gif|webp)$/i;
const NO_CLASS = 'tests';

interface Counts {
  tests: number;
  failures: number;
  errors: number;
  skipped: number;
  milliseconds: number;
}

interface Suite extends Counts {
  readonly start: number | undefined;
  readonly cases: Buffer[];
}

function noCounts(): Counts {
  return { tests: 0, failures: 0, errors: 0, skipped: 0, milliseconds: 0 };
}

function seconds(milliseconds: number): string {
  return String(Math.round(milliseconds) / 1000);
}

function countAttributes({ tests, failures, errors, skipped, milliseconds }: Counts): string {
  const counts = `tests="${tests}" failures="${failures}" errors="${errors}" skipped="${skipped}"`;
  return `${counts} time="${seconds(milliseconds)}"`;
}

function problemOf({ status, tags }: TestResult): 'failures' | 'errors' | 'skipped' | undefined {
  if (isFailure(status)) return tags.includes('outside-test') ? 'errors' : 'failures';
  return status === 'skip' ? 'skipped' : undefined;
}

function element(name: string, attributes: string, content: string): string {
  return `      <${name}${attributes}>${content}</${name}>\n`;
}

function describeError(text: string): string {
  const message = headline(text);
  const type = /^([\w.]*(Error|Exception))\b/.exec(message)?.[1] ?? 'Error';
  return ` message="${xmlAttribute(message)}" type="${type}"`;
}

/** GitLab shows a linked screenshot beside the failure, if it lies within the project. */
function withImageMarker(text: string): string {
  const file = path.isAbsolute(text) && IMAGE_PATH.test(text) ? path.relative('.', text) : '..';
  return file.startsWith('..') ? text : `[[ATTACHMENT|${file}]]`;
}

function childElements(result: TestResult): string {
  const problem = problemOf(result);
  if (!problem && result.attachments.length === 0) return '';
  const attempts = earlierAttempts(result);
  const used = new Set<Attachment>(attempts);
  let xml = '';

  if (problem === 'skipped') {
    const reason = attachedText(result, 'reason')?.trim();
    xml += `      <skipped${reason ? ` message="${xmlAttribute(reason)}"` : ''}/>\n`;
  } else if (problem) {
    const text = failureText(result);
    xml += element(problem === 'errors' ? 'error' : 'failure', describeError(text), xmlText(text));
    for (const attachment of failureAttachments(result)) used.add(attachment);
  }
  for (const { text } of attempts) {
    const name = isFailure(result.status) ? 'rerunFailure' : 'flakyFailure';
    xml += element(name, describeError(text), `<stackTrace>${xmlText(text)}</stackTrace>`);
  }

  const output = textAttachments(result).flatMap((attachment) => {
    const { name, text } = attachment;
    if (used.has(attachment) || name === 'stderr') return [];
    if (name === 'reason' && problem === 'skipped') return [];
    return name === 'stdout' ? text : `--- ${name} ---\n${withImageMarker(text)}`;
  });
  const stderr = attachedText(result, 'stderr');
  if (output.length > 0) xml += element('system-out', '', xmlText(output.join('\n')));
  if (stderr) xml += element('system-err', '', xmlText(stderr));
  return xml;
}

/** Counts come before the cases, so nothing is written until the end. */
export class JunitReport implements Sink {
  readonly #destination: Destination;
  readonly #suites = new Map<string, Suite>();
  /** The cases of the present batch. As bytes, they are no work for the garbage collector. */
  readonly #added = new Map<Suite, string>();
  readonly #totals = noCounts();
  readonly #ids = new Fingerprints();
  readonly #repeats = new Map<string, number>();

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(events: readonly RunEvent[]): void {
    for (const { type, test } of events) if (type === 'finished') this.#add(test);
    for (const [suite, xml] of this.#added) suite.cases.push(Buffer.from(xml));
    this.#added.clear();
  }

  end(): void {
    this.#destination.write(this.#document());
    this.#destination.close();
  }

  #add(result: TestResult): void {
    const { id, route, start } = result;
    const prefix = (UP_TO_FILE.exec(id) ?? UP_TO_LAST_DOT.exec(id))?.[0];
    const className = prefix ?? NO_CLASS;
    const name = (prefix ? id.slice(prefix.length + 1) : id) + this.#repeatSuffix(id);

    const suiteName = route === undefined ? className : `${className} (${route})`;
    let suite = this.#suites.get(suiteName);
    if (!suite) this.#suites.set(suiteName, (suite = { ...noCounts(), start, cases: [] }));
    const problem = problemOf(result);
    const milliseconds = durationOf(result) ?? 0;
    for (const counts of [suite, this.#totals]) {
      counts.tests++;
      counts.milliseconds += milliseconds;
      if (problem) counts[problem]++;
    }

    const children = childElements(result);
    const xml =
      `    <testcase classname="${xmlAttribute(className)}" name="${xmlAttribute(name)}" ` +
      `time="${seconds(milliseconds)}"${children ? `>\n${children}    </testcase>` : '/>'}\n`;
    this.#added.set(suite, (this.#added.get(suite) ?? '') + xml);
  }

  /** GitLab shows only one of several cases with the same name, and it may be one that passed. */
  #repeatSuffix(id: string): string {
    if (this.#ids.add(id)) return '';
    const repeat = (this.#repeats.get(id) ?? 1) + 1;
    this.#repeats.set(id, repeat);
    return ` #${repeat}`;
  }

  *#document(): Generator<string> {
    yield `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${countAttributes(this.#totals)}>\n`;
    for (const [name, suite] of this.#suites) {
      const time = suite.start === undefined ? undefined : new Date(suite.start).toISOString();
      const timestamp = time ? ` timestamp="${time.slice(0, 19)}"` : '';
      yield `  <testsuite name="${xmlAttribute(name)}" ${countAttributes(suite)}${timestamp}>\n`;
      for (const bytes of suite.cases) yield bytes.toString();
      yield '  </testsuite>\n';
    }
    yield '</testsuites>\n';
  }
}

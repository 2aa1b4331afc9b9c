/** What the children of a `<testcase>` say, as a result. */
import {
  tracebackOf,
  type Attachment,
  type Status,
  type TestError,
  type TestResult,
} from '../../../../shared/model/events.js';
import { fromSpelling, spelledTags } from '../../../../shared/model/spelling.js';
import { cleanTags } from '../../../../shared/model/tags.js';
import { plainText } from '../../../../shared/model/text.js';
import { fileFrom } from '../identify.js';
import type { Attributes } from './xml.js';

export interface Element {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: Element[];
  text: string;
}

export type Outcome = Omit<TestResult, 'id'>;

const FAILED = /^(fail(ed|ure)?|error(ed)?)$/i;
const NOT_RUN = /^(skip(ped)?|disabled|ignored|notrun|pending|suppressed)$/i;
/** How pytest ends a traceback, as in `tests/test_a.py:8: AssertionError`. */
const PYTHON_PLACE = /^(\S+\.py):(\d+): (\w+)$/;

/** What `go test` prints around a test's own words. */
const GO_FRAMING = /^(=== (RUN|PAUSE|CONT|NAME) | *--- SKIP: ).*\n?/gm;

const PASSED: Outcome = { status: 'success', tags: [], attachments: [] };

export const isProblem = ({ name }: Element): boolean => name === 'failure' || name === 'error';
export const isAttempt = ({ name }: Element): boolean =>
  /^(flaky|rerun)(Failure|Error)$/.test(name);

function tidy(text: string): string {
  return plainText(text)
    .replace(GO_FRAMING, '')
    .replace(/^\s*\n/, '')
    .trimEnd();
}

/** XML turns the line breaks of an attribute into spaces, and Node drops them. */
function squeezed(text: string): string {
  return text.replace(/\s+/g, '');
}

function textsOf(elements: readonly Element[], name: string): string {
  return elements.flatMap((x) => (x.name === name && x.text.trim() ? x.text : [])).join('\n');
}

export function errorOf({ name, attributes, children, text: own }: Element): TestError {
  const body = tidy(own + textsOf(children, 'stackTrace'));
  // gotestsum has one message for every failure.
  const message = body && attributes.message === 'Failed' ? '' : tidy(attributes.message ?? '');
  const [opening = ''] = body.split('\n', 1);
  const [headline = ''] = message.split('\n', 1);
  const [, file, line, kind] = PYTHON_PLACE.exec(body.slice(body.lastIndexOf('\n') + 1)) ?? [];

  // Views show the first line of a failure, so that has to be its message.
  const missing = opening.includes(headline) ? '' : headline;
  const parts = [squeezed(body).includes(squeezed(message)) ? missing : message, body];
  const text = parts.filter(Boolean).join('\n\n') || attributes.type || `<${name}> gives no cause`;
  return {
    id: attributes.type || kind || 'Error',
    message: message || opening || text,
    text,
    ...(file && { file: fileFrom(file), line: Number(line) }),
  };
}

export function outputOf(children: readonly Element[], attempt?: number): Attachment[] {
  return Object.entries({ stdout: 'system-out', stderr: 'system-err' }).flatMap(([name, tag]) => {
    const text = plainText(textsOf(children, tag));
    return text ? { name, text, ...(attempt && { attempt }) } : [];
  });
}

function statusOf({ attributes, children }: Element): Status {
  const skip = children.find(({ name }) => name === 'skipped');
  const says = (word: RegExp): boolean =>
    word.test(attributes.status ?? '') || word.test(attributes.result ?? '');
  // Node's runner lets a todo fail.
  if (children.some(isProblem)) return skip?.attributes.type === 'todo' ? 'xfail' : 'fail';
  if (says(FAILED) || children.some(({ name }) => name.startsWith('rerun'))) return 'fail';
  if (skip?.attributes.type === 'pytest.xfail') return 'xfail';
  return skip || says(NOT_RUN) ? 'skip' : 'success';
}

function propertiesOf(children: readonly Element[]): (readonly [string, string])[] {
  return children
    .filter(({ name }) => name === 'property')
    .map(({ attributes: { name = '', value }, text }) => [name, value ?? text.trim()] as const);
}

/** What JUnit XML has no word for, from the properties that our own writer adds. */
function refined(outcome: Outcome, properties: ReadonlyMap<string, string>): Outcome {
  const stated = properties.get('testwire.status');
  // Neither of these changes the verdict.
  const fits = outcome.status === (stated === 'xfail' ? 'success' : 'fail');
  const status = fits && (stated === 'xfail' || stated === 'uxsuccess') ? stated : outcome.status;
  const [detail, entry] = [properties.get('testwire.detail'), properties.get('testwire.entry')];
  const read = fromSpelling({ id: '', status, tags: detail ? [detail] : [], attachments: [] });
  // No account comes with JUnit XML, so nothing could work out a gap anew, or clear a run's entry.
  const isAboutInput = entry === 'damage' || entry === 'incomplete' || entry === 'gap';
  const kind = isAboutInput ? (entry === 'damage' ? entry : 'incomplete') : 'scope';
  return { ...outcome, status, detail: read.detail, entry: entry ? kind : undefined };
}

export function outcomeOf(testCase: Element): Outcome {
  const { attributes, children } = testCase;
  if (children.length === 0 && !attributes.status && !attributes.result) return PASSED;

  const status = statusOf(testCase);
  const errors = children.filter(isProblem).map(errorOf);
  const earlier = children.filter(isAttempt);
  const skip = children.find(({ name }) => name === 'skipped');
  const reason = (tidy(skip?.attributes.message ?? '') || tidy(skip?.text ?? '')).trim();
  const properties = propertiesOf(children);
  const others = properties.filter(([name]) => name !== 'tag' && !name.startsWith('testwire.'));
  const listed = plainText(others.map(([name, value]) => `${name}: ${value}\n`).join(''));

  const outcome = refined(
    {
      status,
      tags: [],
      attachments: [
        ...earlier.flatMap((element, at) => [
          { name: 'traceback', attempt: at + 1, text: `${errorOf(element).text}\n` },
          ...outputOf(element.children, at + 1),
        ]),
        ...tracebackOf(errors),
        ...(reason ? [{ name: 'reason', text: reason }] : []),
        ...outputOf(children),
        ...(listed ? [{ name: 'properties', text: listed }] : []),
      ],
      errors: errors.length > 0 ? errors : undefined,
      attempts: earlier.length > 0 ? earlier.map(() => ({ status: 'fail' })) : undefined,
      flaky: (earlier.length > 0 && status !== 'fail') || undefined,
    },
    new Map(properties),
  );
  const isTodo = status === 'skip' && skip?.attributes.type === 'todo';
  const typed = isTodo ? ({ ...outcome, detail: 'todo' } as const) : outcome;
  const spelled = spelledTags({ ...typed, id: '' });
  const tags = properties.flatMap(([name, value]) => (name === 'tag' ? value : []));
  return { ...typed, tags: cleanTags(tags).filter((tag) => !spelled.includes(tag)) };
}

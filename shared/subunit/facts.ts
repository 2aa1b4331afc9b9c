/**
 * What a stream carries beyond subunit's own fields, as docs/subunit.md describes it. It goes in the
 * MIME field of an outcome packet, the one place where no other consumer shows it or trips on it.
 */
import {
  attachedText,
  type ReportedPlace,
  type TestError,
  type TestResult,
  type TestStart,
} from '../model/events.js';
import {
  countIn,
  fieldsOf,
  listIn,
  placeIn,
  runFactsIn,
  textIn,
  type Fields,
} from '../model/read-facts.js';
import type { Account } from '../model/account.js';
import { areSiblings } from '../model/places.js';
import { accountsIn } from '../model/read-account.js';
import { fromSpelling, spellingFacts } from '../model/spelling.js';

const FACTS_TYPE = 'x-testwire/1;';

/** With the longest id and three bytes to a character, this still fits a packet. */
const MAX_FACTS_LENGTH = 1_000_000;
const MAX_MESSAGE_LENGTH = 1000;
const NEEDS_ESCAPES = /[^ !#-[\]-~]/;

/** The text is in the traceback already, so an error says only where it lies there. */
function errorFacts(result: TestResult): object[] | undefined {
  const { errors } = result;
  const traceback = errors?.length ? attachedText(result, 'traceback') : undefined;
  if (!errors || traceback === undefined) return undefined;
  const intact = traceback.startsWith(errors.map(({ text }) => text).join('\n\n'));
  const kept = intact ? errors : errors.slice(0, 1);
  return kept.map(({ id, message, text, file, line, quotes }: TestError, index) => {
    const at = intact ? text.indexOf(message) : -1;
    return {
      id,
      message: at < 0 ? message.slice(0, MAX_MESSAGE_LENGTH) : [at, message.length],
      length: index < kept.length - 1 ? text.length : undefined,
      file,
      line,
      quotes,
    };
  });
}

// Taken at load, before a test can replace it.
const { stringify } = JSON;

/** The text of the MIME field in two pieces, since the tests of a suite share the first. */
export interface Facts {
  readonly opening: string;
  readonly rest: string;
}

/** The last place that was spelt, with its facts for a result that has no others. */
let recent: { readonly place: ReportedPlace; readonly facts: Facts } | undefined;

/** Up to the test's own title. */
function suiteFacts({ prefix, folder, project, file, titles = [] }: ReportedPlace): string {
  const json = stringify({ prefix, folder, project, file, titles: titles.slice(0, -1) });
  return FACTS_TYPE + json.slice(0, -']}'.length) + (titles.length > 1 ? ',' : '');
}

/** Tests in a row differ only in their last title, and `stringify` is a third of a test's cost. */
function placeFacts(place: ReportedPlace): Facts {
  if (place === recent?.place) return recent.facts;
  const opening =
    recent && areSiblings(place, recent.place) ? recent.facts.opening : suiteFacts(place);
  const { titles, line } = place;
  const title = titles?.at(-1);
  const last =
    title === undefined ? '' : NEEDS_ESCAPES.test(title) ? stringify(title) : `"${title}"`;
  recent = { place, facts: { opening, rest: line ? `${last}],"line":${line}}` : `${last}]}` } };
  return recent.facts;
}

function adding(facts: Facts | undefined, fields: string): Facts {
  if (!facts) return { opening: FACTS_TYPE, rest: `{${fields}}` };
  return { opening: facts.opening, rest: `${facts.rest.slice(0, -1)},${fields}}` };
}

function lengthOf(facts: Facts | undefined): number {
  return facts ? facts.opening.length + facts.rest.length : 0;
}

/** With too many files to name, an account says only that some were not reached. */
function accountFacts(accounts: readonly Account[], room: number): string {
  const json = stringify(accounts);
  if (json.length <= room) return json;
  return stringify(accounts, (key, value: unknown) =>
    key === 'unreached' && value ? 'unknown' : value,
  );
}

export function factsOf(
  test: TestStart | TestResult,
  accounts?: readonly Account[],
): Facts | undefined {
  const { place, shard, part, attempts, timings } = test as TestResult;
  const errors = errorFacts(test as TestResult);
  const spelling = 'status' in test ? spellingFacts(test) : undefined;
  let facts = place && placeFacts(place);
  if (errors ?? attempts ?? timings ?? shard ?? part ?? spelling) {
    const more = stringify({ errors, attempts, timings, shard, part, ...spelling }).slice(1, -1);
    if (more) facts = adding(facts, more);
  }
  if (lengthOf(facts) > MAX_FACTS_LENGTH) facts = undefined;
  if (!accounts?.length) return facts;
  const json = accountFacts(accounts, MAX_FACTS_LENGTH - lengthOf(facts));
  return adding(facts, `"accounts":${json}`);
}

function parse(json: string): Fields | undefined {
  try {
    return fieldsOf(JSON.parse(json));
  } catch {
    return undefined;
  }
}

function errorsIn(value: unknown, result: TestResult): TestError[] | undefined {
  let rest =
    value === undefined ? undefined : attachedText(result, 'traceback')?.replace(/\n$/, '');
  if (rest === undefined) return undefined;
  return listIn(value, ({ id, message, length, file, line, quotes }) => {
    const text = rest?.slice(0, countIn(length)) ?? '';
    rest = rest?.slice(text.length + '\n\n'.length);
    const [at = 0, size = 0] = Array.isArray(message) ? message.map(countIn) : [];
    return {
      id: textIn(id) ?? 'Error',
      message: textIn(message) ?? text.slice(at, at + size),
      text,
      file: textIn(file),
      line: countIn(line),
      quotes: textIn(quotes),
    };
  });
}

/** Completes a result that has just been read. Accounts that ride on it are added to `accounts`. */
export function withFacts(result: TestResult, mimeType = '', accounts?: Account[]): TestResult {
  const fields = hasFacts(mimeType) && parse(mimeType.slice(FACTS_TYPE.length));
  if (!fields) return fromSpelling(result);
  if (fields.accounts) accounts?.push(...accountsIn(fields.accounts));
  const { id, route, status, tags, start, stop, attachments } = result;
  const { attempts, timings, shard, part } = runFactsIn(fields);
  const [place, errors] = [placeIn(fields, route), errorsIn(fields.errors, result)];
  // Spelt out, since spreading would cost as much as all the rest.
  const whole = {
    id,
    route,
    place,
    status,
    tags,
    start,
    stop,
    attachments,
    errors,
    attempts,
    timings,
    shard,
    part,
  };
  return fromSpelling(whole, fields);
}

export function hasFacts(mimeType: string | undefined): boolean {
  return mimeType?.startsWith(FACTS_TYPE) ?? false;
}

/**
 * subunit has only tags and attachment names, so that is how a result's typed fields are spelt in a
 * file. Where a user's own tag or name looks like one of these, the facts say whose it is.
 */
import {
  isFailure,
  type Attachment,
  type Detail,
  type EarlierAttempt,
  type Entry,
  type Status,
  type TestResult,
} from './events.js';
import { textsIn, type Fields } from './read-facts.js';
import { isWorkerTag } from './tags.js';

/** Each detail is its own tag, and can only go with these statuses. */
const DETAILS: Readonly<Record<Detail, readonly Status[]>> = {
  timeout: ['fail'],
  interrupted: ['fail'],
  'unexpected-pass': ['fail', 'uxsuccess'],
  todo: ['skip'],
  'not-run': ['skip'],
  known: ['xfail'],
};
const DETAIL_TAGS = Object.keys(DETAILS) as Detail[];

const FLAKY = 'flaky';
const OUTSIDE_TEST = 'outside-test';
const DAMAGED = 'damaged-input';
const INCOMPLETE = 'incomplete-run';
const ENTRY_TAGS: Readonly<Record<Entry, readonly string[]>> = {
  scope: [OUTSIDE_TEST],
  run: [OUTSIDE_TEST],
  damage: [DAMAGED, OUTSIDE_TEST],
  incomplete: [INCOMPLETE, OUTSIDE_TEST],
  gap: [INCOMPLETE, OUTSIDE_TEST],
};
const OUR_TAGS = new Set([...DETAIL_TAGS, FLAKY, OUTSIDE_TEST, DAMAGED, INCOMPLETE]);

/** A name that came twice in one attempt has a number after the attempt's. */
const OF_ATTEMPT = /^(.+)-attempt-([1-9]\d{0,3})(-\d+)?$/;
const ENTRY_ID = /__error__(~(run)?\d+)*$/;
/** Release 0.1.0 and subunit v1 have no facts, and there only its id marks the entry of a run. */
const RUN_ID_WITHOUT_FACTS =
  /(^|\.)(vitest|jest|mocha|karma|playwright|bryton|node|run|testwire)\.__error__$/;

const isOurs = (tag: string): boolean => OUR_TAGS.has(tag);
const looksLikeAttempt = ({ name }: Attachment): boolean => OF_ATTEMPT.test(name);

function marksOf({ detail, flaky, entry }: TestResult): string[] {
  return [
    ...(detail ? [detail] : []),
    ...(flaky ? [FLAKY] : []),
    ...(entry ? ENTRY_TAGS[entry] : []),
  ];
}

/** The drafts of running tests come in a row, and share their list of tags. */
let recent: { result: TestResult; spelled: readonly string[] } | undefined;

function hasSameTags(a: TestResult, b: TestResult): boolean {
  return a.tags === b.tags && a.detail === b.detail && a.flaky === b.flaky && a.entry === b.entry;
}

/** All the tags that a file holds for this result. */
export function spelledTags(result: TestResult): readonly string[] {
  const { tags, detail, flaky, entry } = result;
  if (!detail && !flaky && !entry) return tags;
  if (!recent || !hasSameTags(result, recent.result)) {
    const [own, lanes] = [tags.filter((tag) => !isWorkerTag(tag)), tags.filter(isWorkerTag)];
    recent = { result, spelled: [...new Set([...own, ...marksOf(result), ...lanes])] };
  }
  return recent.spelled;
}

/** Takes tags off by their spelling, and with them what they stand for. */
export function withoutTags(result: TestResult, unwanted: readonly string[]): TestResult {
  const { tags, detail, flaky, entry } = result;
  const stays = (tag: string): boolean => !unwanted.includes(tag);
  return {
    ...result,
    tags: tags.filter(stays),
    detail: detail && stays(detail) ? detail : undefined,
    flaky: flaky && stays(FLAKY),
    entry: entry && ENTRY_TAGS[entry].every(stays) ? entry : undefined,
  };
}

/** As in `screenshot-attempt-1`. `all` are the attachments of its test. */
export function spelledName({ name, attempt }: Attachment, all: readonly Attachment[]): string {
  if (!attempt) return name;
  const [, stem, repeat = ''] = /^(.+)(-\d+)$/.exec(name) ?? [];
  const isRepeat = all.some((other) => other.attempt === attempt && other.name === stem);
  const wanted = isRepeat ? `${stem}-attempt-${attempt}${repeat}` : `${name}-attempt-${attempt}`;
  return all.some((other) => !other.attempt && other.name === wanted) ? `${wanted}-0` : wanted;
}

/** What the spelling leaves in doubt, for the facts. Undefined for nearly every result. */
export function spellingFacts(result: TestResult): Fields | undefined {
  const { tags, attachments, attempts, entry, lasting } = result;
  const hasLookalike = tags.some(isOurs);
  if (!hasLookalike && !attempts && !entry && !lasting) return undefined;
  const ownNames = attachments.filter((x) => !x.attempt && looksLikeAttempt(x)).map((x) => x.name);
  return {
    entry,
    lasting,
    ownTags: hasLookalike ? tags.filter(isOurs) : undefined,
    marks: hasLookalike ? marksOf(result) : undefined,
    ownNames: attempts && ownNames.length > 0 ? ownNames : undefined,
  };
}

/** Without facts, only their tracebacks tell of earlier attempts. No user can take that name. */
function attemptsBehind(attachments: readonly Attachment[]): EarlierAttempt[] | undefined {
  const failed = attachments.flatMap(({ name }) => {
    const [, stem, attempt] = OF_ATTEMPT.exec(name) ?? [];
    return stem === 'traceback' ? Number(attempt) : [];
  });
  const length = failed.reduce((a, b) => Math.max(a, b), 0);
  if (length === 0) return undefined;
  return Array.from({ length }, (_, at) => ({
    status: failed.includes(at + 1) ? 'fail' : 'success',
  }));
}

function readName(attachment: Attachment, attempts: number, own: readonly string[]): Attachment {
  const [, name = '', attempt, repeat = ''] = OF_ATTEMPT.exec(attachment.name) ?? [];
  if (!(Number(attempt) <= attempts) || own.includes(attachment.name)) return attachment;
  return { ...attachment, name: name + repeat, attempt: Number(attempt) };
}

function entryOf(
  { id, place }: TestResult,
  marks: readonly string[],
  stated: unknown,
): Entry | undefined {
  if (!marks.includes(OUTSIDE_TEST) || (stated === undefined && !ENTRY_ID.test(id)))
    return undefined;
  if (marks.includes(DAMAGED)) return 'damage';
  if (marks.includes(INCOMPLETE)) return stated === 'gap' ? 'gap' : 'incomplete';
  if (stated === 'run' || stated === 'scope') return stated;
  if (!place) return RUN_ID_WITHOUT_FACTS.test(id) ? 'run' : 'scope';
  return place.file || place.titles?.some((title) => !ENTRY_ID.test(title)) ? 'scope' : 'run';
}

/** Turns the tags and names of a result that has just been read into its typed fields. */
export function fromSpelling(result: TestResult, facts: Fields = {}): TestResult {
  const { status, tags, attachments } = result;
  const isPlain = !tags.some(isOurs) && !attachments.some(looksLikeAttempt);
  if (isPlain && facts.lasting !== true) return result;

  const attempts = result.attempts ?? attemptsBehind(attachments);
  const [marks, ownNames] = [textsIn(facts.marks) ?? tags, textsIn(facts.ownNames) ?? []];
  const typed = {
    ...result,
    detail: DETAIL_TAGS.find((tag) => marks.includes(tag) && DETAILS[tag].includes(status)),
    entry: entryOf(result, marks, facts.entry),
    flaky: (marks.includes(FLAKY) && !isFailure(status) && attempts !== undefined) || undefined,
    lasting: facts.lasting === true || undefined,
    attempts,
    attachments: attachments.map((x) => readName(x, attempts?.length ?? 0, ownNames)),
  };
  const [ours, own] = [marksOf(typed), textsIn(facts.ownTags) ?? []];
  return { ...typed, tags: tags.filter((tag) => own.includes(tag) || !ours.includes(tag)) };
}

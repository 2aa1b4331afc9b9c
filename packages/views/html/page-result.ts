/** A result as the page needs it. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Attachment, Place, ReportedPlace, TestResult } from '../../../shared/model/events.js';
import { spelledTags } from '../../../shared/model/spelling.js';
import { isWorkerTag } from '../../../shared/model/tags.js';
import { escapeControls, terminalText } from '../../../shared/model/text.js';
import { pathFrom, qualifiersOf, titleOf } from '../names.js';
import type { PageAttachment, PagePlace, PageResult, TextAttachment } from './data.js';
import type { FailureFacts } from './page-failures.js';

/** Not one that starts with two slashes, which would have Windows ask another machine. */
const LOCAL_PATH = /^(\/|[a-z]:[\\/])[^\\/\n][^\n]{0,4096}$/i;

function groupOf(run: ReportedPlace | undefined, { file, titles }: Place): string {
  return escapeControls(file ? pathFrom(run, file) : (titles?.[0] ?? ''));
}

function placeOf(result: TestResult, happened: string | undefined): PagePlace | undefined {
  const { place, id } = result;
  const titles = place?.titles?.slice(place.file ? 0 : 1) ?? [];
  if (!place || titles.length === 0 || titleOf(result) === id) return undefined;
  if (happened) titles.splice(-1, 1, happened);
  const qualifiers = qualifiersOf(place).map(escapeControls);
  return {
    group: groupOf(place, place),
    titles: titles.map(escapeControls),
    line: place.file ? place.line : undefined,
    qualifiers: qualifiers.length > 0 ? qualifiers : undefined,
  };
}

/** What a Bryton script printed, if that says more than whether it passed. */
function printedVerdict({ verdict = {} }: TestResult): Attachment[] {
  const saysMore = Object.keys(verdict).some((key) => key !== 'success');
  return saysMore ? [{ name: 'verdict', text: JSON.stringify(verdict, null, 2) }] : [];
}

/** A linked file is never read. Its relative path holds when it is moved together with the page. */
export function textAttachment(name: string, text: string, folder: string): TextAttachment {
  const file = text.trim();
  const exists = LOCAL_PATH.test(file) && existsSync(file);
  const nearby = exists ? path.relative(folder, file).replaceAll(path.sep, '/') : undefined;
  return { name, text: terminalText(text), nearby };
}

export function pageResult(
  result: TestResult,
  failure: FailureFacts | undefined,
  store: (attachment: Attachment) => PageAttachment,
): PageResult {
  const { id, status, detail, flaky, tags, start, stop, attempts, timings } = result;
  const attachments = [...result.attachments, ...printedVerdict(result)];
  const place = placeOf(result, failure?.happened);
  return {
    id: escapeControls(id),
    route: result.route,
    place,
    title: place ? undefined : failure?.title,
    headline: failure?.headline,
    cause: failure?.cause,
    status,
    detail,
    flaky,
    tags: spelledTags(result),
    worker: tags.filter(isWorkerTag).sort().join(' ') || undefined,
    start,
    stop,
    attempts,
    attachments:
      attachments.length > 0
        ? attachments.map((x) => ({ ...store(x), attempt: x.attempt }))
        : undefined,
    timings: timings?.map((timing) => [groupOf(result.place, timing), timing.duration]),
  };
}

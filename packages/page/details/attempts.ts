/** Sorts a test's attachments into its attempts. */
import type { PageAttachment } from '../../views/html/data.js';
import { kindOfAttempt, type Kind, type Test } from '../tests.js';

export interface AttemptView {
  readonly kind: Kind;
  readonly duration: number | undefined;
  /** Named as those of the last attempt are. */
  readonly attachments: PageAttachment[];
}

/** A name that came twice has a number after the attempt's. */
const OF_ATTEMPT = /^(.+)-attempt-([1-9]\d{0,2})(-\d+)?$/;
/** What a test printed is kept for all attempts together. */
const SHARED = /^std(out|err)$/;

/** The last is the one that counts. Without facts, only a traceback tells of an earlier one. */
export function attemptsOf(test: Test): AttemptView[] {
  const { attachments = [], attempts: known = [] } = test;
  const matches = attachments.map(({ name }) => OF_ATTEMPT.exec(name) ?? []);
  const failed = new Set(matches.map(([, name, n]) => (name === 'traceback' ? Number(n) : 0)));

  const all = Array.from({ length: Math.max(known.length, ...failed) }, (_, index): AttemptView => {
    const { status = failed.has(index + 1) ? 'fail' : 'success', start, stop } = known[index] ?? {};
    const duration = start === undefined || stop === undefined ? undefined : stop - start;
    return { kind: kindOfAttempt(status), duration, attachments: [] };
  });
  const last: AttemptView = {
    kind: kindOfAttempt(test.status),
    duration: test.duration,
    attachments: [],
  };
  attachments.forEach((attachment, index) => {
    const [, name = '', number, repeat = ''] = matches[index] ?? [];
    const earlier = all[Number(number) - 1];
    const owners = SHARED.test(attachment.name) ? [...all, last] : [last];
    if (earlier) earlier.attachments.push({ ...attachment, name: name + repeat });
    else for (const owner of owners) owner.attachments.push(attachment);
  });
  return [...all, last];
}

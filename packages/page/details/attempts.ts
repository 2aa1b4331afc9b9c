/** Sorts a test's attachments into its attempts. */
import type { PageAttachment } from '../../views/html/data.js';
import { durationOf, kindOfAttempt, type Kind, type Test } from '../tests.js';

export interface AttemptView {
  readonly kind: Kind;
  readonly start: number | undefined;
  readonly duration: number | undefined;
  readonly attachments: PageAttachment[];
}

/** What a test printed is kept for all attempts together. */
const SHARED = /^std(out|err)$/;

/** The last is the one that counts. */
export function attemptsOf(test: Test): AttemptView[] {
  const { attachments = [], attempts: earlier = [] } = test;
  return [...earlier, test].map(({ status, start, stop }, index) => {
    const number = index < earlier.length ? index + 1 : undefined;
    return {
      kind: kindOfAttempt(status),
      start,
      duration: durationOf({ start, stop }),
      attachments: attachments.filter(
        (x) => x.attempt === number || (!x.attempt && SHARED.test(x.name)),
      ),
    };
  });
}

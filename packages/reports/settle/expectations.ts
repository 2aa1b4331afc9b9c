/** What the command holds the results of a pass to, where no single run can. */
import type { RunEvent, TestResult, TestStart } from '../../../shared/model/events.js';
import { runFailure } from '../../../shared/model/unfinished.js';
import type { UnknownIds } from '../../../shared/run/ids/selection.js';

export interface Conclusion {
  readonly results: readonly TestResult[];
  readonly unknown?: UnknownIds;
}

export interface Expectations {
  /** Returns the event, or one that takes it back. `numbered` is for an id that two runs have. */
  admit(event: RunEvent, numbered: boolean): RunEvent;
  /** `unknown` is what every run has said, and `own` stands for the command. */
  conclude(unknown: UnknownIds | undefined, own: TestStart): Conclusion;
}

/** Says that a failure outside tests is gone. */
export function healed(scope: TestStart, entry: TestResult['entry']): TestResult {
  return { ...runFailure(scope, ''), entry, status: 'success', attachments: [] };
}

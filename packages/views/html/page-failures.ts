/** What the page says of a failure, by the rules that the other views follow. */
import { attachedText, isFailure, type TestResult } from '../../../shared/model/events.js';
import { escapeControls, terminalText } from '../../../shared/model/text.js';
import { causeKeyOf, failureText, headline } from '../../reports/describe.js';
import { Fingerprints } from '../../reports/fingerprints.js';
import { TestedFiles, whatHappened } from '../../reports/outside-tests.js';
import { failureTitleOf } from '../names.js';
import type { PageResult } from './data.js';

export interface FailureFacts extends Pick<PageResult, 'title' | 'headline' | 'cause'> {
  /** For a failure that is no test's, such as "The file did not load". */
  readonly happened?: string;
}

export class PageFailures {
  readonly #files = new TestedFiles();
  readonly #causes = new Fingerprints();

  /** Takes every result, in order. Nothing for one that did not fail. */
  add(result: TestResult): FailureFacts | undefined {
    const { status, detail, entry } = result;
    this.#files.note(result);
    if (!isFailure(status) && detail !== 'known') return undefined;
    const text = failureText(result);
    const key = detail === 'known' ? knownKeyOf(result) : causeKeyOf(result);
    return {
      happened: entry && whatHappened(entry, text, this.#files.circumstancesOf(result)),
      title: entry && escapeControls(failureTitleOf(result, this.#files)),
      headline: terminalText(headline(text)),
      cause: key === undefined ? undefined : this.#causes.numberOf(key) + 1,
    };
  }
}

/** Known failures share an entry only with each other, and only for the same reason. */
function knownKeyOf(result: TestResult): string | undefined {
  const key = causeKeyOf({ ...result, status: 'fail' });
  return key && `${key}\0known: ${attachedText(result, 'reason') ?? ''}`;
}

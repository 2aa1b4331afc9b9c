/** A job summary for GitHub. */
import {
  attachedText,
  isFailure,
  type RunEvent,
  type Sink,
  type TestResult,
} from '../../../shared/model/events.js';
import type { Destination } from '../../../shared/sinks/destination.js';
import { earlierAttempts, failureText } from '../../reports/describe.js';
import { TestedFiles } from '../../reports/outside-tests.js';
import { VERDICT_WORDS, type Verdict } from '../../reports/settle/verdict.js';
import { failureTitleOf, fullTitleOf } from '../names.js';
import { Totals } from '../totals.js';
import { errorLine, FailureEntries } from './failures.js';
import { code, folded, headed, KIB, Section } from './markup.js';

const MARKS: Readonly<Record<Verdict, string>> = { failed: '❌', passed: '✅', skipped: '⚪' };

function item(result: TestResult, ...texts: (string | undefined)[]): string {
  const words = texts.flatMap((text) => errorLine(text ?? '') || []).join(' – ');
  return `- ${code(fullTitleOf(result))}${words && `: ${words}`}\n`;
}

export class MarkdownSummary implements Sink {
  readonly #destination: Destination;
  readonly #totals = new Totals();
  readonly #files = new TestedFiles();
  readonly #notes = new Set<string>();
  // GitHub drops a summary of more than 1 MiB, and the step may have written to it already.
  readonly #failures = new FailureEntries();
  readonly #known = new Section(40 * KIB);
  readonly #flaky = new Section(60 * KIB);
  readonly #skipped = new Section(20 * KIB);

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
    const totals = this.#totals;
    const notes = new Section(20 * KIB);
    for (const note of this.#notes) notes.add(() => `- ${code(note)}\n`);
    this.#destination.write([
      `## ${MARKS[totals.verdict]} ${VERDICT_WORDS[totals.verdict]}\n\n`,
      totals.tests > 0 ? `**${totals.describe()}** (${totals.extent()})\n\n` : '',
      headed('Notes', notes.text()),
      this.#failures.markdown('Failures', 800 * KIB),
      headed('Known failures', this.#known.text()),
      headed('Flaky', this.#flaky.text()),
      folded('Skipped', this.#skipped.text()),
    ]);
    this.#destination.close();
  }

  #add(result: TestResult): void {
    this.#totals.add(result);
    this.#files.note(result);
    if (isFailure(result.status)) {
      this.#failures.add(result, failureTitleOf(result, this.#files));
    } else if (result.detail === 'known') {
      this.#known.add(() => item(result, attachedText(result, 'reason'), failureText(result)));
    } else if (result.flaky) {
      this.#flaky.add(() => item(result, earlierAttempts(result)[0]?.text));
    } else if (result.status === 'skip') {
      this.#skipped.add(() => item(result, attachedText(result, 'reason')));
    }
  }
}

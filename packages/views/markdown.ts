/** A job summary for GitHub. All that a test said is set as code, where no markup is obeyed. */
import { boundText } from '../../shared/model/bounded-text.js';
import {
  attachedText,
  isFailure,
  type RunEvent,
  type Sink,
  type TestResult,
} from '../../shared/model/events.js';
import { escapeControls, terminalText } from '../../shared/model/text.js';
import type { Destination } from '../../shared/sinks/destination.js';
import { earlierAttempts, failureText, headline } from '../reports/describe.js';
import { fullTitleOf, titleOf } from './names.js';
import { Totals } from './totals.js';
import { VERDICT_WORDS, type Verdict } from '../reports/settle/verdict.js';

const KIB = 1024;
const MAX_FAILURE_BYTES = 8 * KIB;
const MAX_NAME_LENGTH = 1000;
const MARKS: Readonly<Record<Verdict, string>> = { failed: '❌', passed: '✅', skipped: '⚪' };

/** The text, and more backticks than it has in a row. Parsers stop counting at about 80. */
function delimited(text: string, fewest: number): [text: string, ticks: string] {
  const broken = text.replace(/`{40}(?=`)/g, '$&\u200b');
  const longest = (broken.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return [broken, '`'.repeat(Math.max(fewest, longest + 1))];
}

function code(text: string): string {
  const short = text.length > MAX_NAME_LENGTH ? `${text.slice(0, MAX_NAME_LENGTH)}…` : text;
  const [content, ticks] = delimited(escapeControls(short).trim() || ' ', 1);
  return ticks.length > 1 ? `${ticks} ${content} ${ticks}` : ticks + content + ticks;
}

function codeBlock(text: string): string {
  const [content, fence] = delimited(boundText(terminalText(text), MAX_FAILURE_BYTES), 3);
  return `${fence}text\n${content}\n${fence}`;
}

function account(result: TestResult): string {
  const id = titleOf(result) === result.id ? '' : `\nId: ${code(result.id)}\n`;
  return `#### ${code(fullTitleOf(result))}\n\n${codeBlock(failureText(result))}\n${id}\n`;
}

function item(result: TestResult, cause = ''): string {
  const words = headline(terminalText(cause));
  return `- ${code(fullTitleOf(result))}${words && `: ${code(words)}`}\n`;
}

/** Takes entries until its room is used up, and counts the rest. */
class Section {
  #text = '';
  #room: number;
  #leftOut = 0;

  constructor(bytes: number) {
    this.#room = bytes;
  }

  /** Returns whether it had room. */
  offer(entry: () => string): boolean {
    const text = this.#room > 0 ? entry() : '';
    this.#room -= Buffer.byteLength(text);
    if (this.#room > 0) this.#text += text;
    return this.#room > 0;
  }

  add(entry: () => string): void {
    if (!this.offer(entry)) this.#leftOut++;
  }

  between(opening: string, closing = ''): string {
    const more = this.#leftOut > 0 ? `- and ${this.#leftOut} more\n` : '';
    return this.#text || more ? `${opening}\n\n${(this.#text + more).trimEnd()}\n\n${closing}` : '';
  }
}

export class MarkdownSummary implements Sink {
  readonly #destination: Destination;
  readonly #totals = new Totals();
  // GitHub drops a summary of more than 1 MiB, and the step may have written to it already.
  readonly #failures = new Section(600 * KIB);
  readonly #moreFailures = new Section(200 * KIB);
  readonly #flaky = new Section(80 * KIB);
  readonly #skipped = new Section(20 * KIB);

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(events: readonly RunEvent[]): void {
    for (const { type, test } of events) if (type === 'finished') this.#add(test);
  }

  end(): void {
    const totals = this.#totals;
    const document = [
      `## ${MARKS[totals.verdict]} ${VERDICT_WORDS[totals.verdict]}\n\n`,
      totals.tests > 0 ? `**${totals.describe()}** (${totals.extent()})\n\n` : '',
      this.#failures.between('### Failures'),
      this.#moreFailures.between('### More failures'),
      this.#flaky.between('### Flaky'),
      this.#skipped.between('<details><summary>Skipped</summary>', '</details>\n\n'),
    ];
    this.#destination.write(document);
    this.#destination.close();
  }

  #add(result: TestResult): void {
    this.#totals.add(result);
    if (isFailure(result.status)) {
      if (this.#failures.offer(() => account(result))) return;
      this.#moreFailures.add(() => item(result, failureText(result)));
    } else if (result.flaky) {
      this.#flaky.add(() => item(result, earlierAttempts(result)[0]?.text));
    } else if (result.status === 'skip') {
      this.#skipped.add(() => item(result, attachedText(result, 'reason')));
    }
  }
}

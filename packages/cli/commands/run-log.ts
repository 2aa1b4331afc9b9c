/** Shows the failures and the totals on stderr, for a run whose report nobody is looking at. */
import { isatty } from 'node:tty';
import { styleText } from 'node:util';
import type { RunEvent, Sink, TestResult } from '../../../shared/model/events.js';
import { LAST_OUTPUT_HEADING } from '../child/endings.js';
import { tracebackText } from '../child/heard-run.js';
import { writeStderr } from '../../../shared/process/files.js';
import type { Screen } from '../output/terminal/screen.js';
import { ShowView } from '../output/terminal/show.js';

const STDERR = 2;

function stderrScreen(): Screen {
  const hasColour = isatty(STDERR) && process.stderr.hasColors();
  return {
    paint: (text, ...styles) =>
      hasColour ? styleText(styles, text, { validateStream: false }) : text,
    abandoned: false,
    print: (lines) => writeStderr(lines.map((line) => `${line}\n`).join('')),
    status: () => false,
    close: () => undefined,
  };
}

function withOnly(result: TestResult, text: string): TestResult {
  return { ...result, errors: undefined, attachments: [{ name: 'traceback', text }] };
}

export class RunLog implements Sink {
  readonly #view = new ShowView(stderrScreen());
  /** The frameworks' own reporters print the failures, so one line of each is enough. */
  #brief: boolean;

  constructor(brief: boolean) {
    this.#brief = brief;
  }

  printInFull(): void {
    this.#brief = false;
  }

  write(events: readonly RunEvent[]): void {
    this.#view.write(
      events.map((event) =>
        event.type === 'finished' ? { ...event, test: this.#shortened(event.test) } : event,
      ),
    );
  }

  end(): void {
    this.#view.end();
  }

  #shortened(result: TestResult): TestResult {
    if (result.status !== 'fail') return result;
    const text = tracebackText(result);
    if (result.tags.includes('outside-test')) {
      // That output is in the log already.
      const [own = '', output] = text.split(LAST_OUTPUT_HEADING, 2);
      return output === undefined ? result : withOnly(result, own);
    }
    return this.#brief ? withOnly(result, text.split('\n', 1)[0] ?? '') : result;
  }
}

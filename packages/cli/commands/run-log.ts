/** Shows the failures and the totals on stderr, for a run whose report nobody is looking at. */
import { isatty } from 'node:tty';
import { styleText } from 'node:util';
import {
  isFailure,
  tracebackIn,
  type RunEvent,
  type Sink,
  type TestResult,
} from '../../../shared/model/events.js';
import { plainText } from '../../../shared/model/text.js';
import { forTheLog } from '../../../shared/model/workflow-commands.js';
import { LAST_OUTPUT_HEADING } from '../supervise/endings.js';
import { writeStderr } from '../../../shared/process/files.js';
import type { Screen } from '../../views/terminal/screen.js';
import { ShowView } from '../../views/terminal/show.js';

const STDERR = 2;
const MAX_OUTPUT_BYTES = 1 << 20;

function stderrScreen(): Screen {
  const hasColour = isatty(STDERR) && process.stderr.hasColors();
  return {
    paint: (text, ...styles) =>
      hasColour ? styleText(styles, text, { validateStream: false }) : text,
    abandoned: false,
    print: (lines) => writeStderr(lines.map((line) => `${forTheLog(line)}\n`).join('')),
    status: () => false,
    close: () => undefined,
  };
}

function withOnly(result: TestResult, text: string): TestResult {
  return { ...result, errors: undefined, attachments: [{ name: 'traceback', text }] };
}

function firstLine(text: string): string {
  return text.trimStart().split('\n', 1)[0] ?? '';
}

/** A failure that the log has already is cut to one line. */
function shortened(result: TestResult, printed: string): TestResult {
  const text = tracebackIn(result);
  if (result.entry) {
    const [own = '', lastOutput] = text.split(LAST_OUTPUT_HEADING, 2);
    return lastOutput === undefined ? result : withOnly(result, own);
  }
  const signs = [result.place?.titles?.at(-1), firstLine(result.errors?.[0]?.message ?? '')];
  const isPrinted = signs.every((sign) => sign && printed.includes(sign));
  return isPrinted ? withOnly(result, firstLine(text)) : result;
}

/** The failures wait until the end, where readers look, and where it is known which were printed. */
export class RunLog implements Sink {
  readonly #view = new ShowView(stderrScreen(), undefined, {
    shorten: (failure) => shortened(failure, this.#printed),
  });
  #printed = '';
  readonly #failures: TestResult[] = [];
  readonly #output: Buffer[] = [];
  #outputBytes = 0;

  overhear(output: Buffer): void {
    this.#output.push(output);
    this.#outputBytes += output.length;
    while (this.#outputBytes > MAX_OUTPUT_BYTES)
      this.#outputBytes -= this.#output.shift()?.length ?? 0;
  }

  write(events: readonly RunEvent[]): void {
    this.#view.write(
      events.filter(({ type, test }) => {
        if (type !== 'finished' || !isFailure(test.status)) return true;
        this.#failures.push(test);
        return false;
      }),
    );
  }

  end(): void {
    if (this.#failures.length > 0)
      this.#printed = plainText(Buffer.concat(this.#output).toString());
    this.#view.write(this.#failures.map((test) => ({ type: 'finished', test })));
    this.#view.end();
  }
}

/** The workflow commands by which GitHub Actions annotates the lines where tests failed. */
import path from 'node:path';
import { boundText } from '../../shared/model/bounded-text.js';
import { isFailure, type RunEvent, type Sink, type TestResult } from '../../shared/model/events.js';
import { escapeControls, terminalText } from '../../shared/model/text.js';
import type { Destination } from '../../shared/sinks/destination.js';
import { earlierAttempts, failureText } from '../reports/describe.js';
import { fullTitleOf, pathFrom } from './names.js';
import { Totals } from './totals.js';
import { VERDICT_WORDS } from '../reports/settle/verdict.js';

/** GitHub cuts off what is longer. */
const MAX_MESSAGE_BYTES = 4000;
const MAX_TITLE_LENGTH = 250;
const OUTSIDE = /^(\.\.([\\/]|$)|[\\/]|[a-z]:)/i;

interface Finding {
  readonly text: string;
  readonly file?: string;
  readonly line?: number;
}

/** GitHub counts paths from the root of the repository, and a step may work further down. */
function workingFolder(): string {
  const folder = path.relative(process.env.GITHUB_WORKSPACE || '.', '.');
  return OUTSIDE.test(folder) ? '' : folder.replaceAll(path.sep, '/');
}

/** Each error where it happened, if that is known of all. */
function findingsOf(result: TestResult): readonly Finding[] {
  const { errors = [] } = result;
  const places = new Set(errors.map(({ file, line }) => file && `${file}:${line}`));
  const areApart = errors.length > 1 && places.size === errors.length && !places.has(undefined);
  return areApart ? errors : [{ ...errors.find(({ file }) => file), text: failureText(result) }];
}

export class GithubAnnotations implements Sink {
  readonly #destination: Destination;
  readonly #folder = workingFolder();
  readonly #totals = new Totals();

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(events: readonly RunEvent[]): void {
    const commands: string[] = [];
    for (const { type, test } of events) {
      if (type !== 'finished') continue;
      this.#totals.add(test);
      if (isFailure(test.status)) {
        for (const found of findingsOf(test)) commands.push(this.#command('error', test, found));
      } else if (test.flaky) {
        const text = `Flaky: it failed at first.\n\n${earlierAttempts(test)[0]?.text ?? ''}`;
        commands.push(this.#command('warning', test, { text }));
      }
    }
    this.#destination.write(commands);
  }

  end(): void {
    const totals = this.#totals;
    const counts = totals.tests > 0 ? `: ${totals.describe()} (${totals.extent()})` : '';
    this.#destination.write([`${VERDICT_WORDS[totals.verdict]}${counts}\n`]);
    this.#destination.close();
  }

  #command(level: 'error' | 'warning', result: TestResult, finding: Finding): string {
    const { place } = result;
    const inRepository = (file: string): string =>
      path.posix.join(this.#folder, pathFrom(place, file));
    const at = [finding, place].find((x) => x?.file && !OUTSIDE.test(x.file)) ?? place;
    const properties = Object.entries({
      file: at?.file && inRepository(at.file),
      line: at?.file && at.line,
      title: fullTitleOf(result).slice(-MAX_TITLE_LENGTH),
    }).flatMap(([name, value]) => (value ? `${name}=${property(String(value))}` : []));
    const message = boundText(terminalText(finding.text).trimEnd(), MAX_MESSAGE_BYTES);
    return `::${level} ${properties.join(',')}::${message.replace(/[%\n]/g, encodeURIComponent)}\n`;
  }
}

function property(value: string): string {
  return escapeControls(value).replace(/[%:,]/g, encodeURIComponent);
}

/** The workflow commands by which GitHub Actions annotates the lines where tests failed. */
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
import { Causes, type Cause } from '../reports/causes.js';
import {
  causeKeyOf,
  count,
  detached,
  earlierAttempts,
  failureText,
  headline,
} from '../reports/describe.js';
import { TestedFiles } from '../reports/outside-tests.js';
import { failureTitleOf, fullTitleOf } from './names.js';
import { RepositoryPaths } from './repository-paths.js';
import { Totals } from './totals.js';
import { VERDICT_WORDS } from '../reports/settle/verdict.js';

/** GitHub cuts off what is longer. */
const MAX_MESSAGE_BYTES = 4000;
const MAX_TITLE_LENGTH = 250;
/** Of each level. GitHub shows the others only in the log. */
const KEPT_IN_A_STEP = 10;
/** Of flaky tests, and of known failures. The totals count them all. */
const MAX_PRINTED = 1000;

interface Finding {
  readonly text: string;
  readonly file?: string;
  readonly line?: number;
}

interface Annotation extends Finding {
  readonly title?: string;
}

/** Each error where it happened, if that is known of all. */
function findingsOf(result: TestResult): readonly Finding[] {
  const { errors = [] } = result;
  const places = new Set(errors.map(({ file, line }) => file && `${file}:${line}`));
  const areApart = errors.length > 1 && places.size === errors.length && !places.has(undefined);
  return areApart ? errors : [{ ...errors.find(({ file }) => file), text: failureText(result) }];
}

function property(value: string): string {
  return escapeControls(value).replace(/[%:,]/g, encodeURIComponent);
}

function command(level: 'error' | 'warning' | 'notice', annotation: Annotation): string {
  const { file, line, title, text } = annotation;
  const properties = Object.entries({ file, line, title: title?.slice(-MAX_TITLE_LENGTH) })
    .flatMap(([name, value]) => (value ? `${name}=${property(String(value))}` : []))
    .join(',');
  const message = boundText(text, MAX_MESSAGE_BYTES).replace(/[%\n]/g, encodeURIComponent);
  return `::${level}${properties && ` ${properties}`}::${message}\n`;
}

function withAlike(annotation: Annotation, { count, others }: Cause<unknown>): Annotation {
  if (count === 1) return annotation;
  const more = count - 1 > others.length ? [`and ${count - 1 - others.length} more`] : [];
  const alike = [`${count} failures have this error. The others are:`, ...others, ...more];
  return {
    ...annotation,
    title: `${annotation.title} and ${count - 1} more`,
    text: `${boundText(annotation.text, MAX_MESSAGE_BYTES * 0.7)}\n\n${alike.join('\n')}`,
  };
}

/** The errors wait for the end, so that each cause has its turn before any has a second. */
export class GithubAnnotations implements Sink {
  readonly #destination: Destination;
  readonly #printsTotals: boolean;
  readonly #paths = new RepositoryPaths();
  readonly #totals = new Totals();
  readonly #files = new TestedFiles();
  readonly #notes = new Set<string>();
  readonly #failures = new Causes<Annotation[]>(10);
  readonly #flaky: string[] = [];
  readonly #known: string[] = [];

  constructor(destination: Destination, { totals = true } = {}) {
    this.#destination = destination;
    this.#printsTotals = totals;
  }

  write(events: readonly RunEvent[]): void {
    for (const event of events) {
      if (event.type === 'finished') this.#add(event.test);
      else if (event.type === 'note') this.#notes.add(terminalText(event.text));
    }
  }

  end(): void {
    const causes = this.#failures.all;
    const errors = [
      ...causes.flatMap((cause) => cause.first.slice(0, 1).map((x) => withAlike(x, cause))),
      ...causes.flatMap(({ first }) => first.slice(1)),
    ];
    const notes = [...this.#notes];
    if (errors.length > KEPT_IN_A_STEP) {
      const unprinted = this.#failures.leftOut;
      const rest = unprinted > 0 ? `, and ${count(unprinted, 'failure')} only in the report` : '';
      const logged = `The other ${errors.length - KEPT_IN_A_STEP} are in the log${rest}.`;
      notes.unshift(`GitHub marks only the first ${KEPT_IN_A_STEP} errors of a step. ${logged}`);
    }
    const totals = this.#totals;
    const counts = totals.tests > 0 ? `: ${totals.describe()} (${totals.extent()})` : '';
    this.#destination.write([
      ...errors.map((error) => command('error', error)),
      ...this.#flaky,
      ...notes.map((text) => command('notice', { text })),
      ...this.#known,
      this.#printsTotals ? `${VERDICT_WORDS[totals.verdict]}${counts}\n` : '',
    ]);
    this.#destination.close();
  }

  #add(result: TestResult): void {
    this.#totals.add(result);
    this.#files.note(result);
    if (isFailure(result.status)) {
      const title = fullTitleOf(result, failureTitleOf(result, this.#files));
      const annotations = (): Annotation[] =>
        findingsOf(result).map((x) => this.#annotation(result, x, title));
      this.#failures.add(causeKeyOf(result), annotations, () => escapeControls(title));
    } else if (result.detail === 'known' && this.#known.length < MAX_PRINTED) {
      const reason = attachedText(result, 'reason')?.trim();
      const text = `A known failure${reason ? `: ${reason}` : '.'}\n\n${headline(failureText(result))}`;
      this.#known.push(command('notice', this.#annotation(result, { text })));
    } else if (result.flaky && this.#flaky.length < MAX_PRINTED) {
      const text = `Flaky: it failed at first.\n\n${earlierAttempts(result)[0]?.text ?? ''}`;
      this.#flaky.push(command('warning', this.#annotation(result, { text })));
    }
  }

  /** The log shows only the message, so that names the test too. */
  #annotation(result: TestResult, finding: Finding, title = fullTitleOf(result)): Annotation {
    const { place } = result;
    const at = [finding, place].find((x) => x?.file && this.#paths.of(place, x.file));
    const name = escapeControls(title).slice(-MAX_TITLE_LENGTH);
    const text = `${name}\n\n${terminalText(finding.text).trimEnd()}`;
    return {
      file: at?.file && this.#paths.of(place, at.file),
      line: at?.line,
      title,
      text: detached(boundText(text, MAX_MESSAGE_BYTES)),
    };
  }
}

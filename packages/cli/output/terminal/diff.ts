/** What changed between two runs. Tests are matched by id alone, since routes vary by run. */
import {
  ERROR_TOKEN,
  isFailure,
  type RunEvent,
  type Sink,
  type TestResult,
} from '../../../../shared/model/events.js';
import { escapeControls } from '../../../../shared/model/text.js';
import { isDamage } from '../../input/damage.js';
import { durationOf, failureText, formatDuration } from '../describe.js';
import { oneLine } from './result-lines.js';
import type { Screen, Style } from './screen.js';

const SLOWER_FACTOR = 2;
const SLOWER_BY_MS = 100;

/** Of several results with one id, the one that comes last here stands for them all. */
const STANDINGS = ['listed', 'skipped', 'passed', 'failed'] as const;

interface Summary {
  readonly standing: (typeof STANDINGS)[number];
  readonly duration?: number;
  readonly cause?: string;
}

const CHANGES = {
  'Newly failing': 'red',
  Fixed: 'green',
  'Newly skipped': 'yellow',
  Added: 'cyan',
  Removed: 'cyan',
  'Much slower': 'yellow',
} as const satisfies Record<string, Style>;

type Change = keyof typeof CHANGES;

function summarize(result: TestResult): Summary {
  if (isFailure(result.status)) return { standing: 'failed', cause: oneLine(failureText(result)) };
  if (result.status === 'skip') return { standing: 'skipped' };
  return { standing: 'passed', duration: durationOf(result) };
}

function outranks(a: Summary, b: Summary): boolean {
  const difference = STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing);
  return (difference || (a.duration ?? 0) - (b.duration ?? 0)) > 0;
}

function record(tests: Map<string, Summary>, { type, test }: RunEvent): void {
  if (type !== 'finished' && type !== 'listed') return;
  const summary: Summary = type === 'finished' ? summarize(test) : { standing: 'listed' };
  const known = tests.get(test.id);
  if (!known || outranks(summary, known)) tests.set(test.id, summary);
}

function changeOf(before: Summary | undefined, after: Summary): Change | undefined {
  const [was, is] = [before?.standing, after.standing];
  if (is === 'failed') return was === 'failed' ? undefined : 'Newly failing';
  if (!before) return 'Added';
  if (is === 'skipped') return was === 'passed' || was === 'failed' ? 'Newly skipped' : undefined;
  if (is === 'passed' && was === 'failed') return 'Fixed';
  const [old = Infinity, now = 0] = [before.duration, after.duration];
  return now >= old * SLOWER_FACTOR && now - old >= SLOWER_BY_MS ? 'Much slower' : undefined;
}

/** The older run. Damage to it is left out, so that it cannot excuse damage to the newer. */
export class Baseline implements Sink {
  readonly tests = new Map<string, Summary>();

  write(events: readonly RunEvent[]): void {
    for (const event of events) {
      if (event.type !== 'finished' || !isDamage(event.test)) record(this.tests, event);
    }
  }

  end(): void {
    // The view of the newer run does the printing.
  }
}

export class DiffView implements Sink {
  /** Whether there are new failures. Known after `end`. */
  failed = false;

  readonly #screen: Screen;
  readonly #before: ReadonlyMap<string, Summary>;
  readonly #after = new Map<string, Summary>();

  constructor(screen: Screen, { tests }: Baseline) {
    this.#screen = screen;
    this.#before = tests;
  }

  write(events: readonly RunEvent[]): void {
    for (const event of events) record(this.#after, event);
  }

  end(): void {
    const { paint } = this.#screen;
    const changes = this.#changes();
    const totals: string[] = [];
    for (const [change, style] of Object.entries(CHANGES) as [Change, Style][]) {
      const ids = changes.get(change);
      if (!ids) continue;
      const lines = ids.map((id) => `  ${escapeControls(id)}${this.#note(change, id)}`);
      this.#screen.print([paint(change, 'bold', style), ...lines, '']);
      totals.push(paint(`${ids.length} ${change.toLowerCase()}`, style));
    }

    const newFailures = changes.get('Newly failing')?.length ?? 0;
    const failures = [...this.#after.values()].filter((x) => x.standing === 'failed').length;
    if (totals.length === 0) totals.push('No changes');
    if (failures > newFailures) totals.push(`${failures - newFailures} still failing`);
    this.#screen.print([totals.join(', ')]);
    this.#screen.close();
    this.failed = newFailures > 0;
  }

  #changes(): Map<Change, string[]> {
    const changes = new Map<Change, string[]>();
    const add = (change: Change | undefined, id: string): void => {
      if (change && !changes.get(change)?.push(id)) changes.set(change, [id]);
    };
    for (const [id, after] of this.#after) add(changeOf(this.#before.get(id), after), id);
    for (const [id, { standing }] of this.#before) {
      // A healthy scope has no entry.
      const healed = standing === 'failed' && id.endsWith(ERROR_TOKEN);
      if (!this.#after.has(id)) add(healed ? 'Fixed' : 'Removed', id);
    }
    return changes;
  }

  #note(change: Change, id: string): string {
    const { paint } = this.#screen;
    const [before, after] = [this.#before.get(id), this.#after.get(id)];
    if (after?.cause !== undefined) {
      return `${before ? '' : paint('  (added)', 'dim')}\n      ${paint(after.cause, 'dim')}`;
    }
    if (change !== 'Much slower') return '';
    const times = [before, after].map((summary) => formatDuration(summary?.duration ?? 0));
    return `  ${paint(times.join(' → '), 'dim')}`;
  }
}

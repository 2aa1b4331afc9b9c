/** How the changes between two runs look on a terminal. */
import { terminalText } from '../../../shared/model/text.js';
import type { Change, ChangedTest, Comparison } from '../../reports/settle/comparison.js';
import { formatDuration } from '../../reports/describe.js';
import type { Paint, Screen, Style } from './screen.js';

const STYLES: Readonly<Record<Change, Style>> = {
  'Newly failing': 'red',
  Fixed: 'green',
  'Newly skipped': 'yellow',
  Added: 'cyan',
  Removed: 'cyan',
  'Much slower': 'yellow',
};

function note(change: Change, { isNew, cause, durations }: ChangedTest, paint: Paint): string {
  if (cause !== undefined) {
    return `${isNew ? paint('  (added)', 'dim') : ''}\n      ${paint(terminalText(cause), 'dim')}`;
  }
  if (change !== 'Much slower') return '';
  return `  ${paint(durations.map(formatDuration).join(' → '), 'dim')}`;
}

/** Returns whether there are new failures. */
export function printChanges(comparison: Comparison, screen: Screen): boolean {
  const { paint } = screen;
  const counts = comparison.counts();
  const totals: string[] = [];
  for (const [change, style] of Object.entries(STYLES) as [Change, Style][]) {
    const count = counts.get(change);
    if (!count) continue;
    screen.print([paint(change, 'bold', style)]);
    for (const tests of comparison.testsWith(change)) {
      screen.print(tests.map((test) => `  ${test.id}${note(change, test, paint)}`));
    }
    screen.print(['']);
    totals.push(paint(`${count} ${change.toLowerCase()}`, style));
  }

  const [failing, listed] = [counts.get('still failing'), counts.get('only listed')];
  if (listed) totals.push(`${listed} listed but not run`);
  if (totals.length === 0) totals.push('No changes');
  if (failing) totals.push(`${failing} still failing`);
  screen.print([totals.join(', ')]);
  screen.close();
  return counts.has('Newly failing');
}

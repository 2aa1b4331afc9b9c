/** The words for a comparison that its terminal and Markdown views share. */
import { formatDuration } from '../reports/describe.js';
import type { Durations, SlowerFile } from '../reports/settle/comparison-pace.js';
import { CHANGES, type Change, type Findings } from '../reports/settle/comparison.js';
import { titleOf } from './names.js';

/** A smaller change of pace is noise. */
const NOTABLE_PACE = 1.25;

export function timesOf(durations: Durations): string {
  return durations.map(formatDuration).join(' → ');
}

export function fileTitleOf({ place }: SlowerFile): string {
  return titleOf({ id: '', place });
}

export function notesOf({ notes, pace }: Findings): string[] {
  if (pace < NOTABLE_PACE && pace > 1 / NOTABLE_PACE) return [...notes];
  const times = `The typical test took ${pace.toFixed(pace < 1 ? 2 : 1)} times as long as before`;
  return [...notes, `${times}, and "Much slower" allows for that.`];
}

/** Such as "1 newly failing, 2 fixed". */
export function totalsOf(
  { counts, objections }: Findings,
  paint: (text: string, change: Change) => string = (text) => text,
): string {
  const totals = CHANGES.flatMap((change) => {
    const count = counts.get(change);
    return count ? paint(`${count} ${change.toLowerCase()}`, change) : [];
  });
  const [failing, listed] = [counts.get('still failing'), counts.get('only listed')];
  if (listed) totals.push(`${listed} listed but not run`);
  if (totals.length === 0) totals.push(objections.length > 0 ? 'Nothing to compare' : 'No changes');
  if (failing) totals.push(`${failing} still failing`);
  return totals.join(', ');
}

import type { Place, ReportedPlace } from './events.js';

export function inSameFile(a: Place, b: Place): boolean {
  return a.file === b.file && a.project === b.project && a.route === b.route;
}

/** Whether two tests differ at most in their own titles and lines. */
export function areSiblings(a: ReportedPlace, b: ReportedPlace): boolean {
  const [titles, others] = [a.titles, b.titles];
  if (!titles?.length || titles.length !== others?.length) return false;
  for (let at = titles.length - 2; at >= 0; at--) if (titles[at] !== others[at]) return false;
  return inSameFile(a, b) && a.prefix === b.prefix && a.folder === b.folder;
}

/** The changes between two runs, for a job summary or a comment on a pull request. */
import { terminalText } from '../../../shared/model/text.js';
import { CHANGES, type Change, type Findings } from '../../reports/settle/comparison.js';
import { fileTitleOf, notesOf, timesOf, totalsOf } from '../changes.js';
import type { FailureEntries } from './failures.js';
import { code, folded, headed, KIB, Section } from './markup.js';

/** With the six lists and the notes, this stays within the 65,536 characters of a comment. */
const FAILURE_BYTES = 36 * KIB;
const LIST_BYTES = 3.5 * KIB;

function list(findings: Findings, change: Change): string {
  const items = new Section(LIST_BYTES);
  for (const file of change === 'Much slower' ? findings.slowerFiles : []) {
    items.add(
      () => `- ${code(fileTitleOf(file))}: loading and hooks, ${timesOf(file.durations)}\n`,
    );
  }
  for (const tests of findings.testsWith(change)) {
    for (const { id, cause, durations } of tests) {
      const detail =
        change === 'Much slower' ? timesOf(durations) : cause && code(terminalText(cause));
      items.add(() => `- ${code(id)}${detail ? `: ${detail}` : ''}\n`);
    }
  }
  return (change === 'Added' ? folded : headed)(change, items.text());
}

export function changesMarkdown(findings: Findings, newFailures: FailureEntries): string {
  const { counts, objections, passes } = findings;
  const failure = counts.has('Newly failing') ? 'New failures' : 'The comparison failed';
  const notes = new Section(LIST_BYTES);
  for (const text of [...objections, ...notesOf(findings)]) notes.add(() => `- ${code(text)}\n`);
  return [
    `## ${passes ? '✅ No new failures' : `❌ ${failure}`}\n\n**${totalsOf(findings)}**\n\n`,
    headed('Notes', notes.text()),
    newFailures.markdown('Newly failing', FAILURE_BYTES),
    ...CHANGES.filter((x) => x !== 'Newly failing' && counts.has(x)).map((x) => list(findings, x)),
  ].join('');
}

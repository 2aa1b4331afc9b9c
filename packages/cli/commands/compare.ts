/** `diff` and `history`. */
import { warn } from '../../../shared/process/files.js';
import { TestedFiles } from '../../reports/outside-tests.js';
import { checkInputs, nameOf } from '../../reports/read/files.js';
import { warnOfDamage } from '../../reports/read/stages.js';
import { Comparison } from '../../reports/settle/comparison.js';
import { History } from '../../reports/settle/history.js';
import { readReport } from '../../reports/index.js';
import { historyLines, historyMarkdown } from '../../views/history.js';
import { changesMarkdown } from '../../views/markdown/diff.js';
import { FailureEntries } from '../../views/markdown/failures.js';
import { failureTitleOf } from '../../views/names.js';
import { printChanges } from '../../views/terminal/diff.js';
import { openScreen } from '../../views/terminal/screen.js';
import { FAILED, PASSED } from './exit-status.js';
import type { CompareFlags } from './read-options.js';

export async function diff(
  older: string,
  newer: readonly string[],
  flags: CompareFlags,
): Promise<void> {
  checkInputs([older, ...newer]);
  const comparison = new Comparison();
  const [before, after] = [
    readReport([older], { complete: flags.complete }),
    readReport(newer, flags),
  ];
  for await (const events of warnOfDamage(before.batches())) comparison.addOlder(events);

  const files = new TestedFiles();
  const entries = flags.to === 'markdown' ? new FailureEntries() : undefined;
  for await (const events of after.batches()) {
    const newFailures = comparison.addNewer(events);
    if (!entries) continue;
    for (const { type, test } of events) if (type === 'finished') files.note(test);
    for (const failure of newFailures) entries.add(failure, failureTitleOf(failure, files));
  }

  const findings = comparison.findings(
    [before, after].flatMap(({ fault }) => fault?.split('\n', 1) ?? []),
  );
  const screen = openScreen('-');
  if (entries) screen.print([changesMarkdown(findings, entries)]);
  else printChanges(findings, screen);
  for (const report of [before, after]) report.warnOfFault();
  process.exitCode = findings.passes ? PASSED : FAILED;
}

export async function history(
  files: readonly string[],
  { known, to }: CompareFlags,
): Promise<void> {
  checkInputs(files);
  const runs = new History();
  for (const file of files) {
    const batches = warnOfDamage(readReport([file], { known }).batches());
    const hasResults = await runs.addRun(nameOf(file), batches);
    if (!hasResults) warn(`${nameOf(file)} has no results, and does not count as a run`);
  }
  const screen = openScreen('-');
  screen.print(to === 'markdown' ? [historyMarkdown(runs)] : historyLines(runs, screen.paint));
}

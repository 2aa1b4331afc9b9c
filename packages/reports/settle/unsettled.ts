/** What `--rerun` has to run, by the reports of earlier runs. */
import { isFailure, keyOf, type TestResult } from '../../../shared/model/events.js';
import { toAscii } from '../../../shared/model/text.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { checkInputs, nameOf, readFile } from '../read/files.js';

/** After these, nobody knows which tests are missing from the report. */
export function hidesTests({ entry }: TestResult): boolean {
  return entry !== undefined && entry !== 'scope';
}

function needsRerun({ status, detail }: TestResult): boolean {
  return isFailure(status) || detail === 'not-run';
}

/** The results that failed or were never reached, and that no later report has settled. */
export async function readUnsettled(files: readonly string[]): Promise<TestResult[]> {
  checkInputs(files);
  const unsettled = new Map<string, TestResult>();
  for (const file of files) {
    const unsettledHere = new Set<string>();
    let isReport = false;
    for await (const events of readFile(file)) {
      for (const { type, test } of events) {
        isReport ||= type !== 'listed';
        if (type !== 'finished') continue;
        const key = toAscii(keyOf(test));
        const hadFailed = isFailure(unsettled.get(key)?.status ?? 'skip');
        if (needsRerun(test)) {
          unsettledHere.add(key);
          if (!hadFailed) unsettled.set(key, { ...test, attachments: [], errors: undefined });
        } else if (!unsettledHere.has(key) && !(hadFailed && test.status === 'skip')) {
          unsettled.delete(key);
        }
      }
    }
    if (!isReport) throw new UsageError(`cannot rerun ${nameOf(file)}: it holds no results`);
  }
  return [...unsettled.values()];
}

/** Finds the Bryton verdicts in text: one, several that were joined, or those in a log. */
import { utf8OrLatin1 } from '../../../../shared/subunit/read-attachment.js';
import type { Damage } from '../damage.js';
import { foreignJson, foreignText, refuseForeign } from '../foreign.js';
import { documentsIn, withoutColour, type JsonDocument } from './json-documents.js';
import { textReportIn } from '../text-reports.js';
import { statesFailure, type StrayFailures } from '../stray-failures.js';

const VERDICT_KEY = /"success"\s*:\s*(true|false)|"(errors|nested)"\s*:\s*\[/;
/** The end of a text is where a verdict is due, so less of one will do there. */
const LAST_VERDICT_KEY = /"(success|nested|errors)"\s*:/;

function isVerdict(text: string, { start, end, root = {}, fault }: JsonDocument): boolean {
  if (!fault) return 'success' in root || 'nested' in root || 'errors' in root;
  return (end === text.length ? LAST_VERDICT_KEY : VERDICT_KEY).test(text.slice(start, end));
}

/** A script may print JSON on its way, and `{"success":true}` from a server is no test. */
function countsInLog({ root, fault }: JsonDocument): boolean {
  return !!fault || statesFailure(root) || 'nested' in (root ?? {});
}

/** Of damaged JSON it gives what is whole. `stray` is shown the text around the verdicts. */
export function findVerdicts(bytes: Buffer, damage: Damage, stray?: StrayFailures): object[] {
  const text = withoutColour(utf8OrLatin1(bytes)).trimEnd();
  const offsetOf = (at: number): number =>
    Math.min(Buffer.byteLength(text.slice(0, at)), bytes.length);
  const verdicts: JsonDocument[] = [];
  let [log, position] = ['', 0];
  for (const document of documentsIn(text)) {
    refuseForeign(document.root && foreignJson(document.root));
    if (!isVerdict(text, document)) continue;
    log += `${text.slice(position, document.start)}\n`;
    position = document.end;
    verdicts.push(document);
  }
  const rest = text.slice(position);
  if (rest) refuseForeign(foreignText(log + rest));
  // What a test printed may look like a verdict, and only the end of a text is where one is due.
  if (verdicts.length === 0 || (rest && textReportIn(log + rest))) return [];
  stray?.inspect(0, log);

  const isLog = log.trim() !== '';
  const kept = verdicts.filter((x) => !isLog || x === verdicts.at(-1) || countsInLog(x));
  for (const { fault } of kept) {
    if (fault) damage.add(damage.isFull ? 0 : offsetOf(fault.at), fault.reason);
  }
  if (rest && !kept.at(-1)?.fault) {
    damage.add(offsetOf(position + rest.search(/\S/)), 'the JSON has other text after it');
  }
  return kept.flatMap(({ root }) => root ?? []);
}

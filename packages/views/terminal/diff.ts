/** How the changes between two runs look on a terminal. */
import { escapeControls, terminalText } from '../../../shared/model/text.js';
import {
  CHANGES,
  type Change,
  type ChangedTest,
  type Findings,
} from '../../reports/settle/comparison.js';
import { fileTitleOf, notesOf, timesOf, totalsOf } from '../changes.js';
import type { Paint, Screen, Style } from './screen.js';

const STYLES: Readonly<Record<Change, Style>> = {
  'Newly failing': 'red',
  Fixed: 'green',
  'Known to fail': 'cyan',
  'Newly skipped': 'yellow',
  Added: 'cyan',
  Removed: 'cyan',
  'Much slower': 'yellow',
};

function note(change: Change, { remark, cause, durations }: ChangedTest, paint: Paint): string {
  if (change === 'Much slower') return `  ${paint(timesOf(durations), 'dim')}`;
  if (cause === undefined) return '';
  return `${remark ? paint(`  (${remark})`, 'dim') : ''}\n      ${paint(terminalText(cause), 'dim')}`;
}

export function printChanges(findings: Findings, screen: Screen): void {
  const { paint } = screen;
  for (const change of CHANGES.filter((x) => findings.counts.has(x))) {
    screen.print([paint(change, 'bold', STYLES[change])]);
    for (const tests of findings.testsWith(change)) {
      screen.print(tests.map((test) => `  ${test.id}${note(change, test, paint)}`));
    }
    const files = (change === 'Much slower' ? findings.slowerFiles : []).map((file) => {
      const times = paint(`loading and hooks, ${timesOf(file.durations)}`, 'dim');
      return `  ${escapeControls(fileTitleOf(file))}  ${times}`;
    });
    screen.print([...files, '']);
  }
  screen.print([
    ...notesOf(findings).map((text) => `${paint('Note:', 'yellow')} ${escapeControls(text)}`),
    totalsOf(findings, (text, change) => paint(text, STYLES[change])),
    ...findings.objections.map((text) => paint(escapeControls(text), 'bold', 'red')),
  ]);
}

/** The ranking of `testwire history`, for a terminal and as Markdown. */
import { escapeControls, terminalText } from '../../shared/model/text.js';
import { count } from '../reports/describe.js';
import type { History, TestHistory, Trouble } from '../reports/settle/history.js';
import { code, KIB, Section } from './markdown/markup.js';
import type { Paint } from './terminal/screen.js';

const COLUMNS = ['Failed', 'Flaky', 'Runs'];

function countsOf({ failed, flaky, runs }: TestHistory): string[] {
  return [failed, flaky, runs].map(String);
}

function when({ time, report }: Trouble, quote = (name: string): string => name): string {
  const date = time === undefined ? '' : new Date(time).toISOString().slice(0, 16);
  return `${date && `${date.replace('T', ' ')} UTC `}in ${quote(report)}`;
}

function totals({ runs, tests }: History, troubled: number): string {
  return `${troubled || 'None'} failed or ${troubled > 1 ? 'were' : 'was'} flaky (${count(tests, 'test')}, ${count(runs, 'run')})`;
}

export function historyLines(history: History, paint: Paint): string[] {
  const ranking = history.ranking();
  const row = (cells: string[], text: string): string =>
    `${cells.map((cell) => cell.padStart(6)).join(' ')}  ${text}`;
  const rows = ranking.flatMap((test) => [
    row(
      countsOf(test),
      escapeControls(test.id) + (test.last.isKnown ? paint('  known', 'cyan') : ''),
    ),
    ...[`last ${when(test.last)}`, terminalText(test.last.error)]
      .filter(Boolean)
      .map((text) => row(['', '', ''], `  ${paint(text, 'dim')}`)),
  ]);
  const table = rows.length > 0 ? [paint(row(COLUMNS, 'Test'), 'bold'), ...rows, ''] : [];
  return [...table, totals(history, ranking.length)];
}

/** A bar ends a cell even in code, and parsers disagree on one that follows a backslash. */
function cell(text: string): string {
  return text && code(text).replaceAll('\\|', '\\\u200b|').replaceAll('|', '\\|');
}

export function historyMarkdown(history: History): string {
  const ranking = history.ranking();
  const row = (cells: string[]): string => `| ${cells.join(' | ')} |\n`;
  const rows = new Section(900 * KIB);
  for (const test of ranking) {
    const { id, last } = test;
    const name = cell(id) + (last.isKnown ? ' (known)' : '');
    rows.add(() =>
      row([...countsOf(test), name, when(last, cell), cell(terminalText(last.error))]),
    );
  }
  const head =
    row([...COLUMNS, 'Test', 'Last', 'Error']) + row(['--:', '--:', '--:', '---', '---', '---']);
  const table = ranking.length > 0 ? `${head}${rows.text()}\n` : '';
  return `## Failed and flaky tests\n\n${totals(history, ranking.length)}\n\n${table}`;
}

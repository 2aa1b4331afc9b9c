/** The pieces of a Markdown document. All that a test said is set as code, where no markup is obeyed. */
import { boundText } from '../../../shared/model/bounded-text.js';
import { escapeControls, terminalText } from '../../../shared/model/text.js';

export const KIB = 1024;
const MAX_FAILURE_BYTES = 8 * KIB;
const MAX_NAME_LENGTH = 1000;

/** The text, and more backticks than it has in a row. Parsers stop counting at about 80. */
function delimited(text: string, fewest: number): [text: string, ticks: string] {
  const broken = text.replace(/`{40}(?=`)/g, '$&\u200b');
  const longest = (broken.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return [broken, '`'.repeat(Math.max(fewest, longest + 1))];
}

export function code(text: string): string {
  const short = text.length > MAX_NAME_LENGTH ? `${text.slice(0, MAX_NAME_LENGTH)}…` : text;
  const [content, ticks] = delimited(escapeControls(short).trim() || ' ', 1);
  return ticks.length > 1 ? `${ticks} ${content} ${ticks}` : ticks + content + ticks;
}

export function codeBlock(text: string): string {
  const [content, fence] = delimited(boundText(terminalText(text), MAX_FAILURE_BYTES), 3);
  return `${fence}text\n${content}\n${fence}`;
}

export function folded(summary: string, content: string): string {
  return (
    content && `<details><summary>${summary}</summary>\n\n${content.trimEnd()}\n\n</details>\n\n`
  );
}

export function headed(heading: string, content: string): string {
  return content && `### ${heading}\n\n${content.trimEnd()}\n\n`;
}

/** Takes entries until its room is used up, and counts the rest. */
export class Section {
  #text = '';
  #room: number;
  #leftOut = 0;

  constructor(bytes: number) {
    this.#room = bytes;
  }

  /** Returns whether it had room. */
  offer(entry: () => string): boolean {
    const text = this.#room > 0 ? entry() : '';
    this.#room -= Buffer.byteLength(text);
    if (this.#room > 0) this.#text += text;
    return this.#room > 0;
  }

  add(entry: () => string): void {
    if (!this.offer(entry)) this.#leftOut++;
  }

  /** `unseen` more were never offered. */
  text(unseen = 0): string {
    const leftOut = this.#leftOut + unseen;
    return this.#text + (leftOut > 0 ? `- and ${leftOut} more\n` : '');
  }
}

import { legendHalves, lineRoles } from '../../views/line-roles.js';
import { element, type Child } from '../dom.js';
import { formatCount } from '../numbers.js';

/** Laying out much more than this would freeze the page. */
const MAX_CHARACTERS = 60_000;
const MAX_OPEN_LOG_LINES = 6;

/** Node and Python point into a line that has no number. */
const CARET = /^\s*~*\^[\^~]*\s*$/;
const TOKEN =
  /(^[^|]*\|)|('[^']*'|"[^"]*"|`[^`]*`)|(\/\/.*)|\b(async|await|const|let|function|return|throw|new|if|else|for|import|from|export|class|true|false|null|undefined|\d+)\b/;
/** What `split` leaves between the matches has no class, and each group of `TOKEN` has one. */
const TOKEN_CLASSES = ['', 'frame', 'string', 'frame', 'keyword'];

function tokens(line: string): Child[] {
  return line.split(TOKEN).map((text: string | undefined, index) => {
    const name = TOKEN_CLASSES[index % TOKEN_CLASSES.length];
    return name && text ? element('span', { class: name }, text) : text;
  });
}

/** A long log of what Playwright tried would push the source out of sight. */
function callLog([heading = '', ...entries]: readonly string[]): HTMLElement {
  const summary = element('summary', {}, heading.trimEnd());
  const log = element('details', { class: 'frame' }, summary, entries.join(''));
  log.open = entries.length <= MAX_OPEN_LOG_LINES;
  return log;
}

/** Prose wraps. Source does not, since a caret would then point at the wrong place. */
function highlight(text: string): Child[] {
  const lines = text.split(/^/m);
  const roles = lineRoles(lines.map((line) => line.replace(/\n$/, '')));
  const parts: Child[] = [];
  let code: HTMLElement | undefined;
  for (let at = 0; at < lines.length; at++) {
    const [line = '', role] = [lines[at], roles[at]];
    const isSource = role === 'source' || role === 'culprit';
    if (isSource || CARET.test(line) || CARET.test(lines[at + 1] ?? '')) {
      if (!code) parts.push(element('span', { class: 'code' }, (code = element('code'))));
      const content = isSource ? tokens(line) : [element('span', { class: 'frame' }), line];
      code.append(element('span', { class: role ?? 'source' }, ...content));
      continue;
    }
    code = undefined;
    if (line === 'Call log:\n') {
      const from = at;
      while (lines[at + 1]?.trim() && !roles[at + 1]) at++;
      parts.push(callLog(lines.slice(from, at + 1)));
    } else {
      for (const [words, name] of legendHalves(line) ?? [
        [line, role ?? (at === 0 && 'headline')],
      ]) {
        parts.push(name ? element('span', { class: name }, words) : words);
      }
    }
  }
  return parts;
}

/** Long text keeps its head and its tail. In a traceback, frames recede and a diff stands out. */
export function textBlock(text: string, { isTraceback = false } = {}): HTMLElement[] {
  const block = (part: string): HTMLElement =>
    element('pre', {}, ...(isTraceback ? highlight(part) : [part]));
  if (text.length <= MAX_CHARACTERS) return [block(text)];
  const omitted = formatCount(text.length - MAX_CHARACTERS);
  return [
    block(text.slice(0, MAX_CHARACTERS / 2)),
    element('p', { class: 'note' }, `${omitted} more characters are in the download.`),
    block(text.slice(-MAX_CHARACTERS / 2)),
  ];
}

/** Scrolls each code frame sideways until its caret is in sight. */
export function revealCarets(within: Element): void {
  for (const frame of within.querySelectorAll('.code')) {
    const caret = frame.querySelector('.culprit + .source')?.lastChild;
    if (!(caret instanceof Text) || !CARET.test(caret.data)) continue;
    const range = new Range();
    range.setStart(caret, caret.data.indexOf('^'));
    range.setEnd(caret, caret.data.indexOf('^') + 1);
    const beyond = range.getBoundingClientRect().right - frame.getBoundingClientRect().right;
    if (beyond > 0) frame.scrollLeft += beyond + frame.clientWidth / 4;
  }
}

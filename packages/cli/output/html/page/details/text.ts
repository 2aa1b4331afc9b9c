import { element, type Child } from '../dom.js';
import { formatCount } from '../numbers.js';

/** Laying out much more than this would freeze the page. */
const MAX_CHARACTERS = 60_000;

const LINE_CLASSES = [
  ['frame', /^\s+(at |File ")/],
  ['removed', /^\s{0,6}-( |$|[^-\s])/],
  ['added', /^\s{0,6}\+/],
] as const;

function highlight(text: string): Child[] {
  const hasDiff = /^\s{0,6}\+/m.test(text);
  return text.split(/^/m).map((line) => {
    const name = LINE_CLASSES.find(([, pattern]) => pattern.test(line))?.[0];
    return name && (hasDiff || name === 'frame') ? element('span', { class: name }, line) : line;
  });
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

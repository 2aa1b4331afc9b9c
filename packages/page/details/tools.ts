/** The frame around an attachment, and the buttons in it. */
import { button, element, icon, type Child } from '../dom.js';

let objectUrls: string[] = [];

export function objectUrl(content: BlobPart, type: string): string {
  const url = URL.createObjectURL(new Blob([content], { type }));
  objectUrls.push(url);
  return url;
}

export function freeObjectUrls(): void {
  for (const url of objectUrls) URL.revokeObjectURL(url);
  objectUrls = [];
}

export function frame(heading: string, tools: readonly Child[], ...content: Child[]): HTMLElement {
  const bar = element('div', { class: 'heading' }, element('h3', {}, heading), ...tools);
  return element('section', { class: 'attachment', 'aria-label': heading }, bar, ...content);
}

/** A frame that shows only its heading until it is opened. */
export function closedFrame(
  heading: string,
  tools: readonly Child[],
  ...content: Child[]
): HTMLElement {
  const title = element('h3', {}, icon('chevron'), heading);
  const bar = element('summary', { class: 'heading' }, title, ...tools);
  const attributes = { class: 'attachment', 'aria-label': heading };
  return element('section', attributes, element('details', {}, bar, ...content));
}

/** The type is one that no browser renders, however the link is opened. */
export function downloadLink(content: BlobPart, fileName: string): HTMLElement {
  const href = objectUrl(content, 'application/octet-stream');
  return element('a', { class: 'tool', href, download: fileName }, 'Download');
}

/** A page that came over plain http has no `navigator.clipboard`, but may still answer a copy. */
async function writeClipboard(text: string, source: Element): Promise<void> {
  if (isSecureContext) return navigator.clipboard.writeText(text);
  const supply = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  addEventListener('copy', supply);
  // Safari copies only while something is selected.
  getSelection()?.selectAllChildren(source);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else works over http.
  const isCopied = document.execCommand('copy');
  getSelection()?.removeAllRanges();
  removeEventListener('copy', supply);
  if (!isCopied) throw new Error('The browser refused to copy');
}

export function copyButton(text: string, label = 'Copy'): HTMLElement {
  const show = (outcome: string) => () => {
    copier.textContent = outcome;
    setTimeout(() => (copier.textContent = label), 1500);
  };
  const copy = (): void => {
    writeClipboard(text, copier).then(show('Copied'), show('Not copied'));
  };
  const copier = button({ class: 'tool' }, copy, label);
  return copier;
}

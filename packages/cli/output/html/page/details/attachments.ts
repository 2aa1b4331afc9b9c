import type { PageAttachment, StoredAttachment, TextAttachment } from '../../data.js';
import { button, element, type Child } from '../dom.js';
import { formatSize } from '../numbers.js';
import { locationIn, type Location } from './links.js';
import { textBlock } from './text.js';

const ATTEMPT = /^traceback-attempt-(\d+)$/;
const OUTPUT = /^std(out|err)$/;
/** Formats that cannot hold a script, which leaves out SVG. */
const IMAGE_TYPE = /^image\/(png|apng|jpeg|gif|webp|avif|bmp)$/;
const VIDEO_TYPE = /^video\/(webm|mp4)$/;
const TEXT_TYPE = /^text\/|[/+](xml|json|yaml|javascript)$/;

let objectUrls: string[] = [];

function objectUrl(content: BlobPart, type: string): string {
  const url = URL.createObjectURL(new Blob([content], { type }));
  objectUrls.push(url);
  return url;
}

export function attemptNumber({ name }: PageAttachment): number | undefined {
  const digits = ATTEMPT.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Why it ended, then what it showed, earlier attempts, other attachments, and what it printed. */
function rank(attachment: PageAttachment): number {
  if (attachment.name === 'reason') return 0;
  if (attachment.name.startsWith('traceback')) return ATTEMPT.test(attachment.name) ? 3 : 1;
  if ('mimeType' in attachment && IMAGE_TYPE.test(attachment.mimeType)) return 2;
  return OUTPUT.test(attachment.name) ? 5 : 4;
}

function frame(heading: string, tools: readonly Child[], ...content: Child[]): HTMLElement {
  const bar = element('div', { class: 'heading' }, element('h3', {}, heading), ...tools);
  return element('section', { class: 'attachment', 'aria-label': heading }, bar, ...content);
}

/** The type is one that no browser renders, however the link is opened. */
function downloadLink(content: BlobPart, fileName: string): HTMLElement {
  const href = objectUrl(content, 'application/octet-stream');
  return element('a', { class: 'tool', href, download: fileName }, 'Download');
}

export function copyButton(text: string, label = 'Copy'): Child {
  const show = (outcome: string) => () => {
    copier.textContent = outcome;
    setTimeout(() => (copier.textContent = label), 1500);
  };
  const copy = (): void => {
    navigator.clipboard.writeText(text).then(show('Copied'), show('Not copied'));
  };
  const copier = button({ class: 'tool' }, copy, label);
  return isSecureContext && copier;
}

function picture(src: string, alt: string): HTMLElement {
  const enlarge = (): void => {
    const image = element('img', { src, alt });
    const box = element('dialog', { class: 'enlarged', 'aria-label': alt }, image);
    box.addEventListener('click', () => box.close());
    box.addEventListener('close', () => box.remove());
    document.body.appendChild(box).showModal();
  };
  return button({ class: 'picture', title: 'Enlarge' }, enlarge, element('img', { src, alt }));
}

function linkView(name: string, { text, href }: Location): HTMLElement {
  const target = href ? element('a', { href, target: '_blank', rel: 'noreferrer' }, text) : text;
  return frame(name, [copyButton(text)], element('pre', {}, target));
}

function textView(attachment: TextAttachment): HTMLElement {
  const { name, text } = attachment;
  const isTraceback = name.startsWith('traceback');
  const location = !isTraceback && !OUTPUT.test(name) && locationIn(text);
  if (location) return linkView(name, location);
  const attempt = attemptNumber(attachment);
  return frame(
    attempt === undefined ? name : `traceback of attempt ${attempt}`,
    [copyButton(text), downloadLink(text, `${name}.txt`)],
    ...textBlock(text, { isTraceback }),
  );
}

function storedBytes(elementId: string): Uint8Array<ArrayBuffer> {
  const binary = atob(document.getElementById(elementId)?.textContent ?? '');
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

function preview(name: string, type: string, bytes: Uint8Array<ArrayBuffer>): HTMLElement[] {
  if (IMAGE_TYPE.test(type)) return [picture(objectUrl(bytes, type), name)];
  if (VIDEO_TYPE.test(type))
    return [element('video', { src: objectUrl(bytes, type), controls: '' })];
  return TEXT_TYPE.test(type) ? textBlock(new TextDecoder().decode(bytes)) : [];
}

function storedView({ name, mimeType, elementId }: StoredAttachment): HTMLElement {
  const bytes = storedBytes(elementId);
  const extension = /\.\w+$/.test(name)
    ? ''
    : `.${/\/(\w{1,5})(\+|$)/.exec(mimeType)?.[1] ?? 'bin'}`;
  const about = element('span', { class: 'about' }, `${mimeType}, ${formatSize(bytes.length)}`);
  const tools = [about, downloadLink(bytes, name + extension)];
  return frame(name, tools, ...preview(name, mimeType, bytes));
}

/** Each call frees what the views of the call before it held. */
export function attachmentViews(attachments: readonly PageAttachment[]): HTMLElement[] {
  for (const url of objectUrls) URL.revokeObjectURL(url);
  objectUrls = [];
  return [...attachments]
    .sort((a, b) => rank(a) - rank(b))
    .map((attachment) => ('text' in attachment ? textView(attachment) : storedView(attachment)));
}

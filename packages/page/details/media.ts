/** Pictures and videos, whether they are embedded or linked. */
import type { PageAttachment } from '../../views/html/data.js';
import { button, element } from '../dom.js';
import { addressesOf } from './links.js';
import { objectUrl } from './tools.js';

/** Formats that cannot hold a script, which leaves out SVG. */
const FORMATS = {
  img: /(^image\/|\.)(png|apng|jpe?g|gif|webp|avif|bmp)\s*$/i,
  video: /(^video\/|\.)(webm|mp4)\s*$/i,
};

export type MediaType = keyof typeof FORMATS;

export function storedBytes(elementId: string): Uint8Array<ArrayBuffer> {
  const binary = atob(document.getElementById(elementId)?.textContent ?? '');
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export function isMedia(attachment: PageAttachment, type: MediaType): boolean {
  if ('text' in attachment) return FORMATS[type].test(attachment.nearby ?? '');
  return !attachment.mimeType.includes('.') && FORMATS[type].test(attachment.mimeType);
}

/** Tries each address of a linked file in turn, and says so if none leads to it. */
export function mediaElement<Type extends MediaType>(
  attachment: PageAttachment,
  type: Type,
): HTMLElementTagNameMap[Type] {
  const addresses =
    'text' in attachment
      ? addressesOf(attachment, location.href)
      : [objectUrl(storedBytes(attachment.elementId), attachment.mimeType)];
  const node = element(type, type === 'img' ? { alt: attachment.name } : { controls: '' });
  const tryNext = (): void => {
    const address = addresses.shift();
    if (address) node.src = address;
    else if ('text' in attachment) {
      node.replaceWith(element('p', { class: 'note' }, `${attachment.text} is out of reach.`));
    }
  };
  node.addEventListener('error', tryNext);
  tryNext();
  return node;
}

export function picture(attachment: PageAttachment): HTMLElement {
  const image = mediaElement(attachment, 'img');
  const enlarge = (): void => {
    const attributes = { class: 'enlarged', 'aria-label': attachment.name };
    const box = element('dialog', attributes, image.cloneNode());
    box.addEventListener('click', () => box.close());
    box.addEventListener('close', () => box.remove());
    document.body.appendChild(box).showModal();
  };
  return button({ class: 'picture', title: 'Enlarge' }, enlarge, image);
}

/** Playwright's traces, each with the command that opens it. */
import type { PageAttachment } from '../../views/html/data.js';
import { element, type Child } from '../dom.js';
import type { Test } from '../tests.js';
import { addressesOf, locationIn, traceCommand } from './links.js';
import { storedBytes } from './media.js';
import { copyButton, downloadLink, frame } from './tools.js';

const MAX_TITLE_LENGTH = 40;

export function isTrace({ name }: PageAttachment): boolean {
  return /^trace(-\d+)?$/.test(name);
}

/** FNV-1a. */
function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return (hash >>> 0).toString(36);
}

/**
 * Tells an attempt from those of every other test and run. A browser renames a download whose name
 * is taken, and the command would then open the older file.
 */
export function downloadName({ id, route, place }: Test, attempt: number, start?: number): string {
  const title = (place?.titles.at(-1) ?? id).slice(-MAX_TITLE_LENGTH).match(/\w+/g) ?? [];
  return [...title, 'attempt', attempt + 1, digest([id, route, start].join('\n'))].join('-');
}

function commandView(name: string, path: string, hint: string, download?: Child): Child {
  const command = traceCommand(path);
  if (!command) return undefined;
  const about = element('span', { class: 'about' }, hint);
  return frame(name, [about, copyButton(command), download], element('pre', {}, command));
}

/** Nothing if the attachment is no trace after all. `attempt` is a `downloadName`. */
export function traceView(attachment: PageAttachment, attempt: string): Child {
  const { name } = attachment;
  const file = `${attempt}-${name}.zip`;
  const toDownload = (link: Child): Child => commandView(name, file, 'Download it first', link);
  if (!('text' in attachment)) {
    const isZip = attachment.mimeType === 'application/zip';
    return isZip ? toDownload(downloadLink(storedBytes(attachment.elementId), file)) : undefined;
  }

  const { nearby } = attachment;
  const path = locationIn(attachment.text)?.text;
  if (!path?.endsWith('.zip')) return undefined;
  const [href] = addressesOf(attachment, location.href);
  if (!href || !nearby || nearby.startsWith('../')) return commandView(name, path, '');
  if (href.startsWith('file:')) return commandView(name, nearby, "In this page's folder");
  return toDownload(element('a', { class: 'tool', href, download: file }, 'Download'));
}

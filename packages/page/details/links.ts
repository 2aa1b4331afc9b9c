/** Decides whether an attachment's text names a file or a web address, and how to link it. */
import type { TextAttachment } from '../../views/html/data.js';

const WEB_ADDRESS = /^https?:\/\/\S+$/i;
const FILE_URL = /^file:\/\/\/[^/\\]/i;
/** A second slash would name another machine. */
const POSIX_PATH = /^\/[^/\\\s*]/;
const WINDOWS_PATH = /^[a-z]:[\\/]/i;
/** A browser would run such a file's scripts. */
const ACTIVE_FILE = /\.([msx]?html?|mht|xht|svgz?|xml|xslt?)[.\s]*$/i;
const MAX_LENGTH = 4096;

export interface Location {
  readonly text: string;
  /** Absent for a file that must not be opened from here. */
  readonly href?: string;
}

function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

function fileUrl(path: string): string {
  return `file://${encodePath(path)}`;
}

function urlOf(text: string): string | undefined {
  if (WEB_ADDRESS.test(text) || FILE_URL.test(text)) return text;
  if (POSIX_PATH.test(text)) return fileUrl(text);
  if (!WINDOWS_PATH.test(text)) return undefined;
  return fileUrl(`/${text.replaceAll('\\', '/')}`).replace('%3A', ':');
}

export function locationIn(attachedText: string): Location | undefined {
  const text = attachedText.trim();
  const address = text.length > MAX_LENGTH || /[\n\t]/.test(text) ? undefined : urlOf(text);
  if (!address) return undefined;
  try {
    const { protocol, pathname, href } = new URL(address);
    const path = decodeURIComponent(protocol === 'file:' ? pathname : '');
    return ACTIVE_FILE.test(path) || /^\/[/\\]/.test(path) ? { text } : { text, href };
  } catch {
    return undefined;
  }
}

/** Where a linked file may be: beside the page, wherever that is now, or where the run left it. */
export function addressesOf({ text, nearby }: TextAttachment, page: string): string[] {
  const original = page.startsWith('file:') ? locationIn(text)?.href : undefined;
  const moved = nearby && new URL(`./${encodePath(nearby)}`, page).href;
  return [...new Set([moved, original])].filter((address) => !!address) as string[];
}

/** Nothing if the path cannot be quoted so that every shell takes it for one word. */
export function traceCommand(path: string): string | undefined {
  const file = path.startsWith('-') ? `./${path}` : path;
  const isPlain = /^[\w./:@+-]+$/.test(file);
  if (!isPlain && /["$`%!“-„\p{Cc}]|\\\\|\\$/u.test(file)) return undefined;
  return `npx playwright show-trace ${isPlain ? file : `"${file}"`}`;
}

import { isUtf8 } from 'node:buffer';
import type { Attachment } from '../model/events.js';

const BINARY_TYPE = 'application/octet-stream';
const TEXT_TYPE = /^(text\/|application\/([\w.-]+\+)?(json|xml|yaml)\b)/i;
const TEXT_NAME = /^(traceback|reason$|stdout$|stderr$)/;
const CHARSET = /charset\s*=\s*"?([\w-]+)/i;

export function utf8OrLatin1(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

function decode(bytes: Buffer, charset: string | undefined): string {
  if (charset === undefined) return utf8OrLatin1(bytes);
  if (/^utf-?8$/i.test(charset)) return bytes.toString();
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return utf8OrLatin1(bytes);
  }
}

/** Other writers often give text no MIME type, or no charset. */
export function readAttachment(name: string, bytes: Buffer, mimeType?: string): Attachment {
  const isText =
    mimeType && mimeType !== BINARY_TYPE
      ? TEXT_TYPE.test(mimeType)
      : TEXT_NAME.test(name) || (!mimeType && isUtf8(bytes) && !bytes.includes(0));
  return isText
    ? { name, text: decode(bytes, CHARSET.exec(mimeType ?? '')?.[1]) }
    : { name, bytes, mimeType: mimeType || BINARY_TYPE };
}

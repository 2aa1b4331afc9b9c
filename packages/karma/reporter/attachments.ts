/** Reads what a test logs, and what it hands over with `__karma__.info({ attachment })`. */
import type { AttachmentSource } from '../../../shared/index.js';

const BASE64_URL = /^data:([^;,]*)[^,]*;base64,/;

export function consoleText(message: unknown): string {
  return `${typeof message === 'string' ? message : JSON.stringify(message)}\n`;
}

/** A page cannot name a file: only its bytes are taken. */
export function attachmentOf(given: unknown): AttachmentSource {
  const { name: title, body, contentType: type } = Object(given) as Record<string, unknown>;
  const name = typeof title === 'string' ? title : 'attachment';
  const contentType = typeof type === 'string' ? type : undefined;
  if (body instanceof Uint8Array) return { name, contentType, body };
  if (typeof body !== 'string') {
    return { name, body: 'The attachment could not be kept: its "body" is not text or bytes' };
  }
  const [header, urlType] = BASE64_URL.exec(body) ?? [];
  if (!header) return { name, contentType, body };
  const bytes = Buffer.from(body.slice(header.length), 'base64');
  return { name, contentType: contentType ?? urlType, body: bytes };
}

/** subunit v1, the protocol of lines. It has no listings or routes, and tests cannot overlap. */
import type { Attachment, Status, TestResult } from '../model/events.js';
import { escapeControls } from '../model/text.js';
import { toTimestamp } from './packet.js';
import { TEXT_MIME_TYPE } from './write-events.js';
import { spelledName, spelledTags } from '../model/spelling.js';

const KEYWORDS: Readonly<Record<Status, string>> = {
  success: 'successful',
  fail: 'failure',
  skip: 'skip',
  xfail: 'xfail',
  uxsuccess: 'uxsuccess',
};

/** All that a run without tests says: that there are none to come. */
export const EMPTY_V1 = 'progress: 0\n';

function timeLine(time: number | undefined): string {
  if (time === undefined) return '';
  const { seconds, nanoseconds } = toTimestamp(time);
  const date = new Date(seconds * 1000).toISOString().slice(0, -5).replace('T', ' ');
  return `time: ${date}.${String(nanoseconds / 1000).padStart(6, '0')}Z\n`;
}

/** Whitespace would split a tag, and a leading `-` would remove it. */
function tagsLine(tags: readonly string[]): string {
  const words = tags.filter(Boolean).map((tag) => escapeControls(tag.replace(/\s+|^-/g, '_')));
  return words.length > 0 ? `tags: ${words.join(' ')}\n` : '';
}

function part(attachment: Attachment, name: string): Uint8Array[] {
  const isText = 'text' in attachment;
  const bytes = isText ? Buffer.from(attachment.text) : attachment.bytes;
  // python-subunit stops at a type without exactly one slash.
  const type = isText ? TEXT_MIME_TYPE : /^[\w.+-]+\/[\w.+-]+/.exec(attachment.mimeType)?.[0];
  const heading =
    `Content-Type: ${type ?? 'application/octet-stream'}\n${escapeControls(name)}\n` +
    (bytes.length > 0 ? `${bytes.length.toString(16).toUpperCase()}\r\n` : '');
  return [Buffer.from(heading), bytes, Buffer.from('0\r\n')];
}

export function encodeV1(result: TestResult): Buffer {
  const { status, start, stop, attachments } = result;
  const id = escapeControls(result.id.trim()) || 'unnamed';
  const opening = `${timeLine(start)}test: ${id}\n${tagsLine(spelledTags(result))}`;
  const lines = `${opening}${timeLine(stop)}${KEYWORDS[status]}: ${id}`;
  if (attachments.length === 0) return Buffer.from(`${lines}\n`);
  const parts = attachments.flatMap((x) => part(x, spelledName(x, attachments)));
  return Buffer.concat([Buffer.from(`${lines} [ multipart\n`), ...parts, Buffer.from(']\n')]);
}

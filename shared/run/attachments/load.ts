/** Turns what a test attached into what consumers can read. */
import { createRequire } from 'node:module';
import path from 'node:path';
import type { AttachmentSource } from '../../model/attempt.js';
import type { Settings } from '../../options/options.js';
import { readChunks, replaceFile, sizeOf } from '../../process/files.js';
import { boundText } from '../../model/bounded-text.js';
import { ConsoleOutput } from '../../model/console-output.js';
import { describeValue } from '../../model/errors/describe.js';
import type { Attachment } from '../../model/events.js';

type AttachmentSettings = Pick<
  Settings,
  'root' | 'attachments' | 'maxAttachmentBytes' | 'attachmentsDir'
>;

const TEXT_TYPE = /^text\/|^application\/([\w.-]+\+)?(json|xml|yaml|javascript)$/;
const URL_WITH_HOST = /^[a-z][a-z\d+.-]*:\/\//i;
const RESERVED_NAME = /^(traceback(attempt\d+)?|reason|stdout|stderr)$/;

/** stackviz keys attachments by their letters and digits alone. */
function comparable(name: string): string {
  return name.replace(/\W/g, '');
}

/** ASCII, without colons, and unlike the names of the core's own attachments and of `others`. */
export function attachmentName(wanted: string, others: readonly Attachment[]): string {
  const ascii = wanted.replace(/[^ -9;-~]+/g, '_').slice(0, 200);
  const base = /[a-z\d]/i.test(ascii) ? ascii.trim() : 'attachment';
  const taken = new Set(others.map(({ name }) => comparable(name)));
  const stem = RESERVED_NAME.test(comparable(base)) ? `attached-${base}` : base;
  let name = stem;
  for (let repeat = 2; taken.has(comparable(name)); repeat++) name = `${stem}-${repeat}`;
  return name;
}

function mimeTypeOf({ contentType = '', body }: AttachmentSource): string {
  const type = /^[\w.+-]+\/[\w.+-]+/.exec(contentType.trim().toLowerCase())?.[0];
  return type ?? (typeof body === 'string' ? 'text/plain' : 'application/octet-stream');
}

/** A link needs a file, so bytes that have none are saved under a name made from their hash. */
function save(bytes: Uint8Array, mimeType: string, directory: string): string {
  // Loaded here because few runs need it, and it costs every run several milliseconds.
  const crypto = createRequire(import.meta.url)('node:crypto') as typeof import('node:crypto');
  const hash = crypto.createHash('sha256').update(bytes).digest('hex').slice(0, 16);
  const extension = /\/([a-z\d]{1,5})(\+|$)/.exec(mimeType)?.[1] ?? 'bin';
  const file = path.join(directory, `${hash}.${extension}`);
  replaceFile(file, bytes);
  return file;
}

function fromBody(
  name: string,
  body: string | Uint8Array,
  mimeType: string,
  settings: AttachmentSettings,
): Attachment {
  const bytes = Buffer.from(body);
  if (TEXT_TYPE.test(mimeType)) {
    return { name, text: boundText(bytes.toString(), settings.maxAttachmentBytes) };
  }
  return settings.attachments === 'embed' && bytes.length <= settings.maxAttachmentBytes
    ? { name, bytes, mimeType }
    : { name, text: save(bytes, mimeType, settings.attachmentsDir) };
}

function fromFile(
  name: string,
  file: string,
  mimeType: string,
  settings: AttachmentSettings,
): Attachment {
  if (TEXT_TYPE.test(mimeType)) {
    const text = new ConsoleOutput(settings.maxAttachmentBytes);
    for (const chunk of readChunks(file)) text.append(chunk);
    return { name, text: text.toString() };
  }
  return settings.attachments === 'embed' && sizeOf(file) <= settings.maxAttachmentBytes
    ? { name, bytes: Buffer.concat([...readChunks(file)]), mimeType }
    : { name, text: file };
}

export function loadAttachment(
  name: string,
  source: AttachmentSource,
  settings: AttachmentSettings,
): Attachment | undefined {
  const mimeType = mimeTypeOf(source);
  if (settings.attachments === 'none' && !TEXT_TYPE.test(mimeType)) return undefined;
  try {
    if (source.body !== undefined) return fromBody(name, source.body, mimeType, settings);
    if (source.path === undefined) return undefined;
    if (URL_WITH_HOST.test(source.path)) return { name, text: source.path };
    return fromFile(name, path.resolve(settings.root, source.path), mimeType, settings);
  } catch (error) {
    return { name, text: `The attachment could not be kept: ${describeValue(error)}` };
  }
}

/** The two forms of the details that may follow an outcome in subunit v1. */
import type { Packet } from './packet.js';
import { utf8OrLatin1 } from './read-attachment.js';

export type FilePart = Pick<Packet, 'file' | 'mimeType'>;

/** What a line was: a part of a file, the closing bracket, a mistake, or none of these. */
export type DetailsStep = FilePart | 'end' | 'malformed' | undefined;

export type DetailsParser = (line: Buffer) => DetailsStep;

const [SPACE, BRACKET] = Buffer.from(' ]');

function textOf(line: Buffer): string {
  return utf8OrLatin1(line).trimEnd();
}

/** Lines up to a lone `]`. One that starts with its own `]` has a space put before it. */
export function simpleDetails(name: string): DetailsParser {
  return (line) => {
    if (line[0] === BRACKET && textOf(line) === ']') return 'end';
    const bytes = line[0] === SPACE && line[1] === BRACKET ? line.subarray(1) : line;
    return { mimeType: 'text/plain', file: { name, bytes } };
  };
}

/** Parts up to a lone `]`: each a type, a name, and chunks that end with an empty one. */
export function multipartDetails(): DetailsParser {
  let mimeType: string | undefined;
  let name: string | undefined;
  let owedBytes = 0;

  return (line) => {
    if (name === undefined && line.includes(0)) return 'malformed';
    if (mimeType === undefined) {
      const text = textOf(line);
      mimeType = /^Content-Type: *(.+)/i.exec(text)?.[1];
      return text === ']' ? 'end' : mimeType === undefined ? 'malformed' : undefined;
    }
    if (name === undefined) {
      name = textOf(line);
      return undefined;
    }

    // A chunk need not end with its line. The rest of the line is then the next chunk's length.
    const bytes = line.subarray(0, owedBytes);
    const part = { mimeType, file: { name, bytes } };
    owedBytes -= bytes.length;
    if (bytes.length === line.length) return part;
    const length = textOf(line.subarray(bytes.length));
    if (!/^[\da-f]{1,8}$/i.test(length)) return 'malformed';
    owedBytes = parseInt(length, 16);
    if (owedBytes === 0) mimeType = name = undefined;
    return part;
  };
}

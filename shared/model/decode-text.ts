import { isUtf8 } from 'node:buffer';

/** The encoding that text marks with a byte-order mark, or gives away by its NUL bytes. */
export function markedEncoding(head: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' | undefined {
  const [first, second, third] = head;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  const nul = head.subarray(0, 256).indexOf(0);
  if (nul < 0) return undefined;
  return nul % 2 === 1 ? 'utf-16le' : 'utf-16be';
}

/** Decodes a whole file as UTF-8 or UTF-16, or else as Latin-1, which testr writes. */
export function decodeText(bytes: Buffer): string {
  const encoding = markedEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  return encoding ? new TextDecoder(encoding).decode(bytes) : bytes.toString('latin1');
}

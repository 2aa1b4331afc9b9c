/**
 * Synchronous I/O that tests cannot stub. The functions are taken at load, and helpers such as
 * `writeFileSync` are avoided because they call back through the `fs` object.
 */
import fs from 'node:fs';
import path from 'node:path';
import { forTheLog } from '../model/workflow-commands.js';

const { closeSync, fstatSync, ftruncateSync, mkdirSync, openSync, readSync } = fs;
const { renameSync, statSync, unlinkSync, writeSync } = fs;
const realpathSync = fs.realpathSync.native;

export { closeSync as close, ftruncateSync as truncate };

export const STDOUT = 1;
const STDERR = 2;
const CHUNK_BYTES = 1 << 20;
const RENAME_TRIES = 5;
const pause = new Int32Array(new SharedArrayBuffer(4));

/** Writes every byte, waiting out a full non-blocking pipe so that no packet is left in half. */
export function writeAll(fd: number, bytes: Uint8Array, position?: number): void {
  let written = 0;
  while (written < bytes.length) {
    try {
      const at = position === undefined ? null : position + written;
      written += writeSync(fd, bytes, written, bytes.length - written, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(pause, 0, 0, 1);
    }
  }
}

export function writeStderr(text: string | Uint8Array): void {
  try {
    writeAll(STDERR, Buffer.from(text));
  } catch {
    // With stderr closed there is nobody left to tell.
  }
}

export function warn(message: string): void {
  writeStderr(forTheLog(`testwire: ${message}\n`));
}

const warned = new Set<string>();

/** Watch mode would repeat it with every run. */
export function warnOnce(message: string): void {
  if (!warned.has(message)) warn(message);
  warned.add(message);
}

/** Opens for writing, and makes missing folders. What the file holds is kept unless `empty`. */
export function create(file: string, { empty = true } = {}): number {
  mkdirSync(path.dirname(file), { recursive: true });
  return openSync(file, empty ? 'w' : fs.constants.O_RDWR | fs.constants.O_CREAT);
}

/** If the open file was removed, puts a copy in its place. Returns the descriptor to go on with. */
export function restore(fd: number, file: string): number {
  if (fstatSync(fd).nlink > 0) return fd;
  const restored = create(file, { empty: false });
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let at = 0, length; (length = readSync(fd, chunk, 0, chunk.length, at)) > 0; at += length) {
    writeAll(restored, chunk.subarray(0, length), at);
  }
  closeSync(fd);
  return restored;
}

/** A pipe or device, which can be neither rewound nor replaced. */
export function isAppendOnly(file: string): boolean {
  const stats = statSync(file, { throwIfNoEntry: false });
  return /^\/dev\/(std|fd\/)/.test(file) || (!!stats && !stats.isFile() && !stats.isDirectory());
}

export function sizeOf(file: string | number): number {
  return (typeof file === 'number' ? fstatSync(file) : statSync(file)).size;
}

/** Windows renames nothing over a file that a reader holds. If that lasts, the file is overwritten. */
export function moveOver(temporary: string, target: string): void {
  for (let tries = 0; tries < RENAME_TRIES; tries++) {
    try {
      renameSync(temporary, target);
      return;
    } catch (error) {
      const isHeld = /^E(PERM|BUSY|ACCES)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (process.platform !== 'win32' || !isHeld) throw error;
      Atomics.wait(pause, 0, 0, 20);
    }
  }
  const fd = create(target);
  try {
    for (const chunk of readChunks(temporary)) writeAll(fd, chunk);
  } finally {
    closeSync(fd);
  }
  unlinkSync(temporary);
}

/** A reader sees the old content or the new, never a part. */
export function replaceFile(file: string, content: Uint8Array | Iterable<string>): void {
  const target = statSync(file, { throwIfNoEntry: false }) ? realpathSync(file) : file;
  const temporary = `${target}.${process.pid}.tmp`;
  const fd = create(temporary);
  try {
    try {
      writeContent(fd, content);
    } finally {
      closeSync(fd);
    }
    moveOver(temporary, target);
  } catch (error) {
    unlinkSync(temporary);
    throw error;
  }
}

/** Text comes in pieces, since a large report is longer than a string can be. */
export function writeContent(fd: number, content: Uint8Array | Iterable<string>): void {
  if (content instanceof Uint8Array) {
    writeAll(fd, content);
    return;
  }
  let pending = '';
  for (const piece of content) {
    pending += piece;
    if (pending.length < CHUNK_BYTES / 16) continue;
    writeAll(fd, Buffer.from(pending));
    pending = '';
  }
  writeAll(fd, Buffer.from(pending));
}

/** The text of a regular file, unless it is missing, unreadable or over the limit. */
export function readSmallFile(file: string, maxBytes: number): string | undefined {
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > maxBytes) return undefined;
    return Buffer.concat([...readChunks(file, stats.size + 1)]).toString();
  } catch {
    return undefined;
  }
}

/** Where a path really leads, as far as it exists. */
export function realPath(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    const folder = path.dirname(file);
    return folder === file ? file : path.join(realPath(folder), path.basename(file));
  }
}

export function* readChunks(file: string, chunkBytes = CHUNK_BYTES): Generator<Buffer> {
  const fd = openSync(file, 'r');
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(chunkBytes);
      const length = readSync(fd, chunk, 0, chunk.length, null);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(fd);
  }
}

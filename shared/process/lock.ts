/**
 * Locks that the system gives up when their process dies, so that none is ever stale. A listening
 * socket is one: Linux and Windows name it outside the file system, and bind it at once.
 */
import fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';

export type Unlock = () => void;

const { closeSync, openSync } = fs;
/** Node 20 pads an abstract name to this length and later versions do not, so we do. */
const ABSTRACT_NAME_LENGTH = 108;
/** macOS and the BSDs lock a file as they open it. */
const O_EXLOCK = 0x20;

function bind(name: string): Unlock | undefined {
  const address =
    process.platform === 'win32'
      ? `\\\\?\\pipe\\${name}`
      : `\0${name}`.padEnd(ABSTRACT_NAME_LENGTH, '\0');
  const server = createServer((socket) => socket.destroy()).on('error', () => undefined);
  server.listen({ path: address, exclusive: true }).unref();
  return server.listening ? () => void server.close() : undefined;
}

function lockSocket(name: string): Unlock | undefined {
  const unlock = bind(name);
  if (unlock) return unlock;
  // The error comes too late to ask, so a name that nobody holds shows whether sockets work at all.
  const probe = bind(`${name}-${process.pid}`);
  if (!probe) throw new Error('Sockets are forbidden');
  probe();
  return undefined;
}

function lockFile(name: string): Unlock {
  const { O_CREAT, O_NONBLOCK, O_RDONLY } = fs.constants;
  const fd = openSync(path.join(tmpdir(), name), O_CREAT | O_NONBLOCK | O_RDONLY | O_EXLOCK);
  return () => closeSync(fd);
}

/** Undefined if it is held already. Where the system allows no lock, nobody can be holding one. */
export function tryLock(name: string): Unlock | undefined {
  try {
    return /darwin|bsd/.test(process.platform) ? lockFile(name) : lockSocket(name);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EAGAIN' ? undefined : () => undefined;
  }
}

/**
 * A web server has a fixed port, and Playwright stops it when the run that started it ends. So
 * selections that would each start it, as under `testr run --parallel`, take turns.
 */
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { warn } from '../../../shared/toolkit.js';
import type { WebServer } from '../internals/config.js';

interface Address {
  readonly host: string;
  readonly port: number;
}

const PROBE_TIMEOUT_MS = 1000;

function addressOf({ url, port }: WebServer): Address[] {
  if (port) return [{ host: 'localhost', port }];
  if (!url || !URL.canParse(url)) return [];
  const parsed = new URL(url);
  const host = parsed.hostname.replace(/^\[|\]$/g, '');
  return [{ host, port: Number(parsed.port || (parsed.protocol === 'https:' ? 443 : 80)) }];
}

async function isListening(address: Address): Promise<boolean> {
  const socket = connect({ ...address, signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) });
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** A socket makes the lock, because those who wait on it hear at once if its holder dies. */
function lockAddress(name: string): string {
  if (process.platform === 'linux') return `\0${name}`;
  return path.join(process.platform === 'win32' ? '\\\\?\\pipe' : tmpdir(), name);
}

function released(address: string): Promise<unknown> {
  const socket = connect(address).on('error', ({ code }: NodeJS.ErrnoException) => {
    if (code === 'ECONNREFUSED' && path.isAbsolute(address)) rmSync(address, { force: true });
  });
  return new Promise((resolve) => socket.resume().on('close', resolve));
}

async function listen(server: Server, address: string): Promise<boolean> {
  try {
    await once(server.listen(address), 'listening');
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return false;
    throw error;
  }
}

/** Resolves when it is this process's turn, which lasts until it exits. */
export async function waitForTurn(webServers: readonly WebServer[]): Promise<void> {
  const addresses = webServers.flatMap(addressOf);
  if (addresses.length === 0) return;
  const ports = addresses.map(({ port }) => port);
  const address = lockAddress(`testwire-port-${Math.min(...ports)}`);

  const waiters: Socket[] = [];
  const lock = createServer((socket) => waiters.push(socket.unref().on('error', () => undefined)));
  for (let tries = 0; !(await listen(lock, address)); tries++) {
    if (tries === 0) warn(`waiting for another run's web server on port ${ports.join(', ')}`);
    await released(address);
  }
  const release = (): void => {
    lock.close();
    for (const socket of waiters) socket.destroy();
  };
  lock.unref();

  // Servers that are up while we hold the lock belong to no run, so all can share them.
  if ((await Promise.all(addresses.map(isListening))).every(Boolean)) release();
  else process.once('exit', release);
}

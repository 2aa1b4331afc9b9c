/**
 * Tells a worker which of a file's tests to run. Only the main process knows, since `normalize` may
 * be a function. Jest carries messages from a worker but none back, so the answer is a small file,
 * which no network guard can block.
 */
import fs from 'node:fs';

// Taken at load, before a test file can replace them.
const { closeSync, openSync, readSync, writeSync } = fs;
const wait = setTimeout;

const POLL_MS = 2;
const PATIENCE_MS = 120_000;

export function writeAnswer(file: string, selected: readonly boolean[]): void {
  const fd = openSync(file, 'w');
  try {
    writeSync(fd, Uint8Array.from(selected, Number));
  } finally {
    closeSync(fd);
  }
}

function readWhole(file: string, length: number): Uint8Array | undefined {
  let fd: number | undefined;
  try {
    fd = openSync(file, 'r');
    const bytes = new Uint8Array(length);
    return readSync(fd, bytes, 0, length, 0) === length ? bytes : undefined;
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

export async function awaitAnswer(file: string, tests: number): Promise<boolean[]> {
  for (let waited = 0; waited < PATIENCE_MS; waited += POLL_MS) {
    await new Promise((resolve) => wait(resolve, POLL_MS));
    const answer = readWhole(file, tests);
    if (answer) return Array.from(answer, Boolean);
  }
  throw new Error(`testwire: the list of the tests to run did not arrive in ${file}`);
}

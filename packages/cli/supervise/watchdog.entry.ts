/**
 * The watchdog of `ProcessGroups` on Windows. It reads a line of JSON when a child starts and when
 * it ends, and kills what the child left. Its stdin closes however its parent dies.
 */
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import {
  descendantsOf,
  killAll,
  listProcesses,
  type Lifetime,
  type ListedProcess,
} from '../../../shared/process/windows-tree.js';

const SHORTEST_PAUSE_MS = 2000;
/** The pause between two listings, as a multiple of the time that the first one took. */
const PAUSE_FACTOR = 10;

const [scratchDir] = process.argv.slice(2);
const trees = new Map<string, { root: Lifetime; seen?: ListedProcess[] }>();
let timer: NodeJS.Timeout | undefined;

function patrolIn(milliseconds: number): void {
  clearTimeout(timer);
  timer = setTimeout(patrol, milliseconds).unref();
}

/** It also notes the trees that live, since a shell that dies cuts its children loose. */
function patrol(): void {
  const began = Date.now();
  const all = trees.size > 0 ? listProcesses() : [];
  for (const [key, tree] of trees) {
    tree.seen = descendantsOf(tree.root, all, tree.seen);
    if (tree.root.ended === undefined) continue;
    killAll(tree.seen);
    trees.delete(key);
  }
  patrolIn(Math.max(SHORTEST_PAUSE_MS, PAUSE_FACTOR * (Date.now() - began)));
}

patrolIn(SHORTEST_PAUSE_MS);
createInterface(process.stdin)
  .on('line', (line) => {
    const root = JSON.parse(line) as Lifetime;
    const key = `${root.pid} ${root.began}`;
    trees.set(key, { ...trees.get(key), root });
    if (root.ended !== undefined) patrolIn(0);
  })
  .on('close', () => {
    // Node's own children die with it.
    for (const { root } of trees.values()) root.ended ??= Date.now();
    patrol();
    if (scratchDir) rmSync(scratchDir, { recursive: true, force: true, maxRetries: 5 });
  });

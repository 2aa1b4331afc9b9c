/** One writer to a report: a run that finds its file in use writes beside it. */
import path from 'node:path';
import type { Sink } from '../model/events.js';
import { digest } from '../model/text.js';
import { isAppendOnly, realPath, warn } from '../process/files.js';
import { tryLock, type Unlock } from '../process/lock.js';

function claim(wanted: string): { file: string; unlock: Unlock } {
  const { dir, name, ext } = path.parse(wanted);
  for (let tries = 0; ; tries++) {
    const suffix = tries > 1 ? `${process.pid}-${tries}` : process.pid;
    const file = tries === 0 ? wanted : path.join(dir, `${name}.${suffix}${ext}`);
    const unlock = tryLock(`testwire-report-${digest(realPath(path.resolve(file)))}`);
    if (unlock) return { file, unlock };
  }
}

/** `open` gets the path that this run is to write. */
export function asSoleWriter(target: string, open: (file: string) => Sink): Sink {
  if (target === '-' || isAppendOnly(target)) return open(target);
  const { file, unlock } = claim(target);
  if (file !== target) warn(`another run is writing ${target}, so this one writes ${file}`);
  try {
    const sink = open(file);
    return {
      write: (events) => sink.write(events),
      checkpoint: (ending) => sink.checkpoint?.(ending),
      abandon: unlock,
      end() {
        sink.end();
        unlock();
      },
    };
  } catch (error) {
    unlock();
    throw error;
  }
}

import type { Installation } from '../protocol.js';
import { loadPackage } from './installation.js';

const TO_STDERR = new Set(['assert', 'error', 'warn']);

/**
 * Hears what tests log. Each of Jest's consoles passes a message to `BufferedConsole.write`, which
 * finds its origin by the frames below itself. A wrapper anywhere else would shift that origin.
 * Returns how to stop, or nothing if this Jest has no such function.
 */
export function tapConsole(
  jest: Installation,
  hear: (stream: 'stdout' | 'stderr', text: string) => void,
): (() => void) | undefined {
  const { BufferedConsole } = loadPackage(jest, '@jest/console');
  const write = (BufferedConsole as Partial<typeof BufferedConsole> | undefined)?.write;
  if (!write) return undefined;
  BufferedConsole.write = (buffer, type, message, level) => {
    hear(TO_STDERR.has(type) ? 'stderr' : 'stdout', `${message}\n`);
    return write(buffer, type, message, level);
  };
  return () => {
    BufferedConsole.write = write;
  };
}

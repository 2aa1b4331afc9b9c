import type Mocha from 'mocha';
import type { Test } from './test-tree.js';

/** Copies what is printed to the running test. Returns the function that stops this. */
export function captureOutput(runner: Mocha.Runner, running: () => Test | undefined): () => void {
  let capturing = true;
  // What is printed during an event comes from a reporter.
  let eventDepth = 0;
  const emit = runner.emit.bind(runner) as (...args: unknown[]) => boolean;
  runner.emit = (...args: unknown[]): boolean => {
    eventDepth++;
    try {
      return emit(...args);
    } finally {
      eventDepth--;
    }
  };

  const restorers = (['stdout', 'stderr'] as const).map((name) => {
    const stream = process[name] as { write: (...args: unknown[]) => boolean };
    const original = stream.write;
    const write = (...args: unknown[]): boolean => {
      const written = original.apply(stream, args);
      if (capturing && eventDepth === 0) running()?.log(name, args[0] as string | Uint8Array);
      return written;
    };
    stream.write = write;
    return (): void => {
      if (stream.write === write) stream.write = original;
    };
  });

  return () => {
    capturing = false;
    for (const restore of restorers) restore();
  };
}

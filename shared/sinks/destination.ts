import { close, create, STDOUT, writeContent } from '../process/files.js';

/** Somewhere that output is appended to. */
export interface Destination {
  write(content: Uint8Array | Iterable<string>): void;
  close(): void;
}

/** `-` is stdout. */
export function openDestination(file: string): Destination {
  const fd = file === '-' ? STDOUT : create(file);
  return {
    write: (content) => writeContent(fd, typeof content === 'string' ? [content] : content),
    close: () => {
      if (fd !== STDOUT) close(fd);
    },
  };
}

/** Where a view prints: a terminal, a pipe or a file. */
import { isatty } from 'node:tty';
import { STDOUT } from '../../../shared/process/files.js';
import { openDestination } from '../../../shared/sinks/destination.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { forTheLog } from '../../../shared/model/workflow-commands.js';
import { makeRoom, setStatusLine } from './status-line.js';

const STYLES = {
  bold: [1, 22],
  dim: [2, 22],
  inverse: [7, 27],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;

export type Style = keyof typeof STYLES;
export type Paint = (text: string, ...styles: Style[]) => string;

export interface Screen {
  readonly paint: Paint;
  /** The reader has closed the pipe, as `head` does. What is printed after that is dropped. */
  readonly abandoned: boolean;
  print(lines: readonly string[]): void;
  /** Keeps a line of progress up to date, and returns true, if this is a terminal. */
  status(render: ((columns: number) => string) | undefined): boolean;
  close(): void;
}

const colour: Paint = (text, ...styles) =>
  styles.reduce(
    (inner, style) => `\x1b[${STYLES[style][0]}m${inner}\x1b[${STYLES[style][1]}m`,
    text,
  );

export function isBrokenPipe(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'EPIPE' || code === 'ECONNRESET';
}

/** `target` is a path, or `-` for stdout. `exact` is for lines that a program will read back. */
export function openScreen(target: string, { exact = false } = {}): Screen {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const destination = openDestination(target);
  const isTerminal = target === '-' && isatty(STDOUT) && TERM !== 'dumb';
  const wantsColour = FORCE_COLOR && target === '-' ? !/^(0|false)$/.test(FORCE_COLOR) : isTerminal;

  const screen = {
    paint: wantsColour && !NO_COLOR ? colour : (text: string) => text,
    abandoned: false,
    print(lines: readonly string[]): void {
      if (screen.abandoned || lines.length === 0) return;
      if (isTerminal) makeRoom();
      try {
        destination.write(lines.map((line) => `${exact ? line : forTheLog(line)}\n`));
      } catch (error) {
        if (!isBrokenPipe(error)) throw new UsageError((error as Error).message);
        screen.abandoned = true;
      }
    },
    status(render: ((columns: number) => string) | undefined): boolean {
      if (isTerminal) setStatusLine(render && (() => render(process.stdout.columns || 80)));
      return isTerminal;
    },
    close: () => destination.close(),
  };
  return screen;
}

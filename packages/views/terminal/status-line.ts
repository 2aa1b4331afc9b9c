/** The terminal's last line, which is redrawn in place while other output goes above it. */
import { STDOUT, writeAll, writeStderr } from '../../../shared/process/files.js';

const ERASE = '\r\x1b[K';
/** A line that wrapped could not be erased. */
const [NO_WRAP, WRAP] = ['\x1b[?7l', '\x1b[?7h'];
const REDRAW_MS = 80;

let render: (() => string) | undefined;
let timer: NodeJS.Timeout | undefined;
let visible = false;
/** Someone's output has stopped in the middle of a line, which drawing would erase. */
let lineIsOpen = false;

function send(text: string): void {
  try {
    writeAll(STDOUT, Buffer.from(text));
  } catch {
    // The terminal has gone.
  }
}

function draw(): void {
  if (!render || lineIsOpen) return;
  send(`${ERASE}${NO_WRAP}${render()}${WRAP}`);
  visible = true;
}

function erase(): void {
  if (visible) send(ERASE);
  visible = false;
}

/** Redraws the line from `content` until it is called with none. */
export function setStatusLine(content: (() => string) | undefined): void {
  render = content;
  clearInterval(timer);
  if (content) timer = setInterval(draw, REDRAW_MS).unref();
  else erase();
}

/** Leaves the cursor at the start of an empty line. */
export function makeRoom(): void {
  erase();
  if (lineIsOpen) send('\n');
  lineIsOpen = false;
}

/** Writes to stderr without tearing the line. */
export function writeAboveStatusLine(bytes: Uint8Array): void {
  erase();
  writeStderr(bytes);
  if (render && process.stderr.isTTY) lineIsOpen = bytes.at(-1) !== 0x0a;
}

/** The frames of a stack: where they begin, where they point, and which are noise. */

export const FIRST_FRAME = /^[ \t]+at /m;

/** Jest, Vitest and Node's runner give a reporter a dozen of their own frames with every error. */
const RUNNER_FRAMES = [
  /^ +at new Promise \(<anonymous>\)$/,
  /^ +at .*[\\/](?:jest-(?:circus|each|runner|runtime)[\\/]build[\\/]|jest-test-runner\.cjs)/,
  /^ +at .*[\\/]node_modules[\\/](?:@vitest|vitest|vite-node)[\\/]/,
  /^ +at .*node:(?:internal\/(?:test_runner|per_context)\/|async_hooks:)/,
];

/** A `message` may quote another stack, such as a server's, and that belongs to the heading. */
export function splitStack(stack: string, message = ''): { heading: string; frames: string } {
  const at = FIRST_FRAME.test(message) ? stack.indexOf(message) : -1;
  const from = at < 0 ? 0 : at + message.length;
  const index = from + stack.slice(from).search(FIRST_FRAME);
  if (index < from) return { heading: stack.trimEnd(), frames: '' };
  return { heading: stack.slice(0, index).trimEnd(), frames: stack.slice(index).trimEnd() };
}

export function withoutRunnerFrames(stack: string): string {
  if (!FIRST_FRAME.test(stack)) return stack;
  const isNoise = (line: string): boolean => RUNNER_FRAMES.some((frame) => frame.test(line));
  return stack
    .split('\n')
    .filter((line) => !isNoise(line))
    .join('\n');
}

const FRAME = /^(\s+at (?:async )?)(?:(.*? \()(.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/;
const MAX_FRAME_LENGTH = 2000;

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

export function positionIn(frame: string): Position | undefined {
  const match = frame.length > MAX_FRAME_LENGTH ? null : FRAME.exec(frame);
  if (!match) return undefined;
  const [file = '', line, column] = match.slice(match[2] ? 3 : 6);
  return { file, line: Number(line), column: Number(column) };
}

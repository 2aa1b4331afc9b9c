/** The frames of a stack: where they begin, which are noise, and which is the user's own. */
import { relativeFile } from '../paths.js';

export const FIRST_FRAME = /^[ \t]+at /m;
const FRAME_LOCATION = /^\s+at (?:[^(]*\(|async )?(.+?):(\d+):\d+\)?$/;
const MAX_FRAME_LENGTH = 2000;

/** Jest and Vitest hide these in their own output, but give a reporter a dozen with every error. */
const RUNNER_FRAMES = [
  /^ +at new Promise \(<anonymous>\)$/,
  /^ +at .*[\\/](?:jest-(?:circus|each|runner|runtime)[\\/]build[\\/]|jest-test-runner\.cjs)/,
  /^ +at .*[\\/]node_modules[\\/](?:@vitest|vitest|vite-node)[\\/]/,
];

export function splitStack(stack: string): { heading: string; frames: string } {
  const index = stack.search(FIRST_FRAME);
  if (index < 0) return { heading: stack.trimEnd(), frames: '' };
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

function fileAt(root: string, location: string): string | undefined {
  try {
    return relativeFile(root, location);
  } catch {
    // A file URL that names no path.
    return undefined;
  }
}

/** The innermost frame in the user's own code. */
export function locate(frames: string, root: string): { file?: string; line?: number } {
  for (const frame of frames.split('\n')) {
    if (frame.length > MAX_FRAME_LENGTH || /node_modules|node:|https?:/.test(frame)) continue;
    const [, location, line] = FRAME_LOCATION.exec(frame) ?? [];
    const file = location && fileAt(root, location);
    if (file) return { file, line: Number(line) };
  }
  return {};
}

/** Spares a selection the loading of files that it does not need. */
import { readFileSync } from 'node:fs';
import type { SelectingRun } from '../../../shared/driver/index.js';
import { placeOfFile } from './places.js';

const DECLARES_TESTS = /\b(describe|context|it|specify|suite|test)(\.\w+)?\s*\(/;
const ROOT_HOOK = /^((before|after)(Each)?|(suiteS|s)etup|(suiteT|t)eardown)\s*\(/m;

/** All files share one process, so one without tests, or with a root hook, is setup for the rest. */
function looksLikeSetup(file: string): boolean {
  try {
    const source = readFileSync(file, 'latin1');
    return ROOT_HOOK.test(source) || !DECLARES_TESTS.test(source);
  } catch {
    // Mocha will say what is wrong with it.
    return true;
  }
}

/** `alwaysLoaded` are the files given with `--file`. */
export function neededFiles(
  run: SelectingRun,
  files: string[],
  alwaysLoaded: readonly string[],
): string[] {
  const always = new Set(alwaysLoaded.map((file) => placeOfFile(file).file));
  return files.filter((absolute) => {
    const place = placeOfFile(absolute);
    return always.has(place.file) || run.wantsFile(place) || looksLikeSetup(absolute);
  });
}

/** Ids and places for the tests of JUnit XML and TAP, which have names but no ids. */
import path from 'node:path';
import { ERROR_TOKEN, type Place } from '../../../shared/model/events.js';
import { escapeControls } from '../../../shared/model/text.js';
import { folderBelow } from '../../../shared/process/paths.js';
import { Fingerprints } from '../fingerprints.js';

const MAX_ID_LENGTH = 100_000;
const SCRIPT = /[^\s/]\.[cm]?[jt]sx?$/;
const BETWEEN_TITLES = / [>›] /;

/** The JavaScript reporters name a class or a suite after its file. */
export function isScript(name: string): boolean {
  return SCRIPT.test(name) && !BETWEEN_TITLES.test(name);
}

/** They also join the titles of a test. Apart, these give the id that our reporters give. */
export function titlesIn(name: string): string[] {
  return name.split(BETWEEN_TITLES);
}

let recent = { given: '', file: '' };

/** A path from the working directory, if it lies below that. Tests in a row mostly share one. */
export function fileFrom(given: string): string {
  if (recent.given !== given) {
    const below = path.isAbsolute(given) ? folderBelow(process.cwd(), given) : undefined;
    recent = { given, file: below ?? given.replaceAll('\\', '/').replace(/^\.\//, '') };
  }
  return recent.file;
}

export function tokensOf({ project, file, titles = [] }: Place): string[] {
  return [...(project ? [project] : []), ...(file ? [file] : []), ...titles];
}

function joined(tokens: readonly string[]): string {
  return escapeControls(tokens.join('.').slice(0, MAX_ID_LENGTH).trim()) || 'unnamed';
}

/** Numbers repeats as a reporter does, but in a fraction of the memory. */
export class Ids {
  readonly #taken = new Fingerprints();
  readonly #lastRepeat = new Map<number, number>();

  ofTest(tokens: readonly string[]): string {
    const name = joined(tokens);
    if (name.endsWith(ERROR_TOKEN)) this.#taken.add(name);
    return this.#claim(name);
  }

  /** For a failure in this suite or file, outside its tests. */
  ofScope(tokens: readonly string[]): string {
    return this.#claim(`${joined(tokens)}.${ERROR_TOKEN}`);
  }

  #claim(name: string): string {
    const known = this.#taken.size;
    const number = this.#taken.numberOf(name);
    if (number === known) return name;
    let repeat = (this.#lastRepeat.get(number) ?? 1) + 1;
    while (!this.#taken.add(`${name}~${repeat}`)) repeat++;
    this.#lastRepeat.set(number, repeat);
    return `${name}~${repeat}`;
  }
}

/** Turns a place into a name: the id of a test, before repeats are numbered. */
import type { Settings } from '../../options/options.js';
import { describeValue } from '../../model/errors/describe.js';
import { ERROR_TOKEN, type Place } from '../../model/events.js';
import { escapeControls, toAscii, withBraces } from '../../model/text.js';
import { runErrorId } from '../../model/unfinished.js';

/** Far above any real title, and small enough to fit a packet however it is escaped. */
const MAX_NAME_LENGTH = 100_000;

type NamingSettings = Pick<
  Settings,
  'prefix' | 'brackets' | 'slug' | 'separator' | 'normalize' | 'ascii'
>;

function tokensOf({ project, file, titles = [] }: Place): string[] {
  const tokens: string[] = [];
  if (project) tokens.push(project);
  if (file) tokens.push(file);
  for (const title of titles) tokens.push(title);
  return tokens;
}

function slugged(token: string): string {
  return token.replace(/\s+/g, '_');
}

function isTokenList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((token) => typeof token === 'string');
}

export class Naming {
  readonly runErrorId: string;
  /** The run's id without the prefix, which is what a run whose config did not load has. */
  readonly bareRunErrorId: string;
  readonly #prefix: readonly string[];
  readonly #framework: string;
  readonly #settings: NamingSettings;
  readonly #onFault: (message: string) => void;
  #faulted = false;

  /** `onFault` hears of the first time that `normalize` fails. */
  constructor(framework: string, settings: NamingSettings, onFault: (message: string) => void) {
    this.#framework = framework;
    this.#settings = settings;
    this.#onFault = onFault;
    this.#prefix = settings.prefix
      ? [settings.slug ? slugged(settings.prefix) : settings.prefix]
      : [];
    this.bareRunErrorId = runErrorId(framework);
    this.runErrorId = runErrorId(framework, settings.prefix && this.#join([]));
  }

  testName(place: Place): string {
    return this.#join(this.#map(place, 'test'));
  }

  /** The id for failures that belong to a suite or file, or to the run if `scope` is empty. */
  errorId(scope: Place): string {
    if (!scope.file && !scope.titles?.length) return this.runErrorId;
    return this.#join([...this.#map(scope, 'scope'), ERROR_TOKEN]);
  }

  /** What every id in a file starts with, unless `normalize` makes that unknowable. */
  filePrefix({ project, file }: Place): string | undefined {
    return this.#settings.normalize ? undefined : this.testName({ project, file });
  }

  #map(place: Place, kind: 'test' | 'scope'): string[] {
    const { normalize, slug } = this.#settings;
    const tokens = tokensOf(place);
    if (!normalize) return slug ? tokens.map(slugged) : tokens;

    const context = { framework: this.#framework, kind, project: place.project, file: place.file };
    try {
      const mapped: unknown = normalize([...tokens], context);
      if (isTokenList(mapped)) return mapped;
      this.#fault(`returned ${describeValue(mapped)}, not a list of strings,`, tokens);
    } catch (error) {
      this.#fault(`threw ${describeValue(error)}`, tokens);
    }
    return tokens;
  }

  #fault(what: string, tokens: string[]): void {
    if (this.#faulted) return;
    this.#faulted = true;
    this.#onFault(`the option "normalize" ${what} for ${describeValue(tokens)}`);
  }

  #join(tokens: string[]): string {
    const { separator, brackets, ascii } = this.#settings;
    const all = this.#prefix.length > 0 ? this.#prefix.concat(tokens) : tokens;
    const joined = all.join(separator).slice(0, MAX_NAME_LENGTH).trim();
    const name = escapeControls(brackets === 'braces' ? withBraces(joined) : joined) || 'unnamed';
    return ascii ? toAscii(name) : name;
  }
}

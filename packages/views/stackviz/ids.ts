/**
 * Ids for stackviz, which reads `module.class.test` and puts that in addresses, and for subunit2sql.
 * Both know a test by its id alone, and take what is in brackets for something else.
 */
import type { ReportedPlace, TestIdentity } from '../../../shared/model/events.js';
import { digest, escapeControls, withBraces } from '../../../shared/model/text.js';
import { pathFrom, qualifiersOf, routeOf } from '../names.js';

/** subunit2sql's column holds 256 characters. This leaves room to number a repeat. */
const MAX_LENGTH = 245;
/** subunit2sql drops a test that has one of these names. */
const RESERVED = ['run_time', 'process-returncode'];
const DOTTED_CLASS = /^[\w$/-]+(\.[\w$/-]+)+$/;
const UP_TO_FILE = /^.*?\.[cm]?[jt]sx?(?=\.(?!(?:test|spec)\.[cm]?[jt]s).)/;
const PARTING_DOT = /\.(?![\s\d.]|$|[^[(]*[\])])/;

/** A dot would part it, and stackviz's links lose a test with a `/` or a `~` in its id. */
function word(text: string): string {
  return withBraces(escapeControls(text.trim())).replace(/[./]/g, '_').replaceAll('~', '-') || '_';
}

function tokensOfPlace(place: ReportedPlace, id: string): string[] {
  const { file, titles = [] } = place;
  const [first = '', ...inner] = titles;
  const folders = file ? pathFrom(place, file).split('/').filter(Boolean) : [];
  const isClass = !file && inner.length > 0 && DOTTED_CLASS.test(first);
  const tokens = [
    ...qualifiersOf(place).flatMap((name) => name.split('/')),
    ...folders,
    ...(isClass ? [...first.split(/[./]/), ...inner] : titles),
  ];
  // The number of a repeated title is the same in every run, which a count here would not be.
  const repeat = /(~(run)?\d+)+$/.exec(id)?.[0] ?? '';
  const last = tokens.pop() ?? '';
  return [...tokens, last.endsWith(repeat) ? last : last + repeat];
}

/** A dot within parameters, a number or a sentence parts nothing. */
function tokensOfId(id: string): string[] {
  const file = UP_TO_FILE.exec(id)?.[0];
  if (!file) return id.split(PARTING_DOT);
  return [...file.split('/').filter(Boolean), ...id.slice(file.length + 1).split(PARTING_DOT)];
}

function shortened(name: string): string {
  if (name.length <= MAX_LENGTH) return name;
  const [head, tail] = [name.slice(0, 100), name.slice(120 - MAX_LENGTH)];
  return `${head}_${digest(name)}_${tail}`.toWellFormed();
}

export class StackvizIds {
  readonly #taken = new Set(RESERVED);
  readonly #lastRepeat = new Map<string, number>();

  of(test: TestIdentity & { readonly entry?: string }): string {
    const { id, place, entry } = test;
    const isPlaced = place && (place.file || (place.titles?.length && entry !== 'run'));
    const tokens = (isPlaced ? tokensOfPlace(place, id) : tokensOfId(id)).map(word);
    const route = routeOf(test);
    const name = shortened(tokens.join('.') + (route === undefined ? '' : ` {${word(route)}}`));

    let [unique, repeat] = [name, this.#lastRepeat.get(name) ?? 1];
    while (this.#taken.has(unique)) unique = `${name}-${++repeat}`;
    this.#taken.add(unique);
    this.#lastRepeat.set(name, repeat);
    return unique;
  }
}

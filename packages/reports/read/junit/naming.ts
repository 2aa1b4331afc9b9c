/** Where a `<testcase>` stands. Every writer spreads that over its attributes in its own way. */
import type { Place } from '../../../../shared/model/events.js';
import { fileFrom, isScript, titlesIn, tokensOf } from '../identify.js';
import type { Attributes } from './xml.js';

export interface SuiteNames {
  readonly attributes: Attributes;
  /** The names of this `<testsuite>` and of those around it, outermost first. */
  readonly titles: readonly string[];
  readonly file?: string;
  readonly project?: string;
}

export interface CaseNames {
  readonly place: Place;
  /** What its id is made of. */
  readonly tokens: readonly string[];
}

/** Our own writer puts the package and the project in front, as in `[chromium] › a.spec.js`. */
const QUALIFIERS = /^\[(.+)\] › (?!\[)/;

/** `rootFile` is that of the last "Root Suite", which is all that Cypress says of a spec's file. */
export function suiteNames(
  attributes: Attributes,
  parent: SuiteNames | undefined,
  rootFile: string | undefined,
): SuiteNames {
  const { name = '', file, hostname } = attributes;
  const [qualifiers = '', project] = QUALIFIERS.exec(name) ?? [];
  const title = name.slice(qualifiers.length);
  // Only Playwright gives its root an id, and it puts the project where the host belongs.
  const isPlaywrights = parent?.attributes.id !== undefined && isScript(title);
  return {
    attributes,
    titles: [...(parent?.titles ?? []), ...(title ? [title] : [])],
    file: file || (isScript(title) ? title : undefined) || parent?.file || rootFile,
    project: project?.replaceAll('] › [', '.') ?? (isPlaywrights ? hostname : parent?.project),
  };
}

/** The class as our own writer spells it, with dots between folders and `_` for other dots. */
function isSpellingOf(className: string, name: string): boolean {
  return `.${className}`.endsWith(`.${name.replaceAll('.', '_').replaceAll('/', '.')}`);
}

function lineOf({ line }: Attributes, suite: SuiteNames): number | undefined {
  const number = Number(line) + (suite.attributes.name === 'pytest' ? 1 : 0);
  return Number.isSafeInteger(number) && number > 0 ? number : undefined;
}

export function caseNames(attributes: Attributes, suite: SuiteNames): CaseNames {
  const { name = '', classname: className = attributes.class ?? '' } = attributes;
  const given = attributes.file || (isScript(className) ? className : suite.file);
  const file = given ? fileFrom(given) : undefined;
  const line = file === undefined ? undefined : lineOf(attributes, suite);
  const at = (titles: string[]): Place => ({ project: suite.project, file, line, titles });
  const byPlace = (titles: string[]): CaseNames => {
    const place = at(titles);
    return { place, tokens: tokensOf(place) };
  };

  // Node calls every class `test`, and nests its suites.
  if (!className || (className === 'test' && suite.attributes.disabled !== undefined)) {
    return byPlace([...suite.titles.filter((title) => title !== given), name]);
  }
  // jest-junit and Cypress give the whole title as the name, and repeat its end as the class.
  if (name.includes(' ') && ` ${name}`.endsWith(` ${className}`)) return byPlace([name.trim()]);

  if (file !== undefined) {
    const stem = file.replace(/\.\w+$/, '');
    if (className === given || (isScript(file) && isSpellingOf(className, stem))) {
      return byPlace(titlesIn(name));
    }
    // Python's class starts with its module, which the file shows already.
    const module = `${stem.replaceAll('/', '.')}.`;
    const inner = `${className}.`.startsWith(module) ? className.slice(module.length) : className;
    return { place: at(inner ? [inner, name] : [name]), tokens: [className, name] };
  }
  // For Karma, our own writer names the suite and the class after the outermost `describe`.
  const outermost = suite.titles.at(-1) ?? '';
  const isRespelt = className !== outermost && className.length === outermost.length;
  if (outermost && (suite.project ?? isRespelt) && isSpellingOf(className, outermost)) {
    return byPlace([outermost, ...titlesIn(name)]);
  }
  const titles = name.includes(' › ') ? [className, ...titlesIn(name)] : [className, name];
  return { place: at(titles), tokens: titles };
}

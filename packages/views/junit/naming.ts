/** What a test is called in JUnit XML, and which suite it is in. */
import type { ReportedPlace, TestIdentity, TestResult } from '../../../shared/model/events.js';
import { isWorkerTag } from '../../../shared/model/tags.js';
import { BETWEEN_TITLES, pathFrom, qualifiersOf, routeOf } from '../names.js';

const UP_TO_FILE = /^.*?\.[cm]?[jt]sx?(?=\.(?!(?:test|spec)\.[cm]?[jt]s).)/;
/** A dot within parameters, a number or a sentence does not part a class from its test. */
const UP_TO_LAST_DOT = /^[^([]+(?=\.[^\s\d.])/;
const DOTTED_NAME = /^[\w$/-]+(\.[\w$/-]+)+$/;
const NO_CLASS = 'tests';

export interface JunitNames {
  readonly suite: string;
  readonly className: string;
  readonly name: string;
}

function fromId({ id, route }: TestIdentity): JunitNames {
  const prefix = (UP_TO_FILE.exec(id) ?? UP_TO_LAST_DOT.exec(id))?.[0];
  const className = prefix ?? NO_CLASS;
  return {
    suite: route === undefined ? className : `${className} (${route})`,
    className,
    name: prefix ? id.slice(prefix.length + 1) : id,
  };
}

/** A suite is a file, or for tests that have none, an outermost `describe`. */
export function suiteOf(place: ReportedPlace, route: string | undefined): string {
  const unit = place.file ? pathFrom(place, place.file) : (place.titles?.[0] ?? NO_CLASS);
  const suite = [...qualifiersOf(place).map((name) => `[${name}]`), unit].join(BETWEEN_TITLES);
  return route === undefined || route === place.project ? suite : `${suite} (${route})`;
}

/** Jenkins takes what follows the last dot for the class, and the rest for its package. */
function classOf(place: ReportedPlace, describe = NO_CLASS): string {
  const file = place.file && pathFrom(place, place.file).replace(/(?<=[^/.])\.\w+$/, '');
  const parts = [...qualifiersOf(place), ...(file ? file.split('/') : [describe])];
  return parts.map((part) => part.replaceAll('.', '_')).join('.');
}

let recent: { key: string; suite: string; className: string } | undefined;

/** Tests in a row mostly share these. */
function groupOf(
  place: ReportedPlace,
  route: string | undefined,
  describe?: string,
): Omit<JunitNames, 'name'> {
  const key = `${place.prefix}\0${place.folder}\0${place.project}\0${place.file}\0${route}\0${describe}`;
  if (recent?.key !== key) {
    const suite = suiteOf({ ...place, titles: describe === undefined ? [] : [describe] }, route);
    recent = { key, suite, className: classOf(place, describe) };
  }
  return recent;
}

export function namesOf(test: TestResult): JunitNames {
  const { id, place } = test;
  const { file, titles = [] } = place ?? {};
  if (!place || (!file && titles.length === 0)) return fromId(test);

  const describe = !file && titles.length > 1 ? titles[0] : undefined;
  const title = titles.slice(describe === undefined ? 0 : 1).join(BETWEEN_TITLES) || (file ?? id);
  // The number of a repeated title is the same in every run, which a count here would not be.
  const repeat = /~\d+$/.exec(id)?.[0] ?? '';
  const route = routeOf(test);
  const { suite, className } = groupOf(place, test.route, describe);
  // In results of pytest or Surefire, which have no lanes, it is a class with its package already.
  const isClass =
    describe && DOTTED_NAME.test(describe) && !test.route && !test.tags.some(isWorkerTag);
  return {
    suite,
    className: isClass ? className.slice(0, -describe.length) + describe : className,
    name:
      title + (title.endsWith(repeat) ? '' : repeat) + (route === undefined ? '' : ` (${route})`),
  };
}

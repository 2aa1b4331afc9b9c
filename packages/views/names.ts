/** What views call a test, and where they point. Without a place, the id is all there is. */
import {
  ERROR_TOKEN,
  type ReportedPlace,
  type TestIdentity,
  type TestResult,
} from '../../shared/model/events.js';
import { failureText } from '../reports/describe.js';
import { whatHappened, type TestedFiles } from '../reports/outside-tests.js';

export const BETWEEN_TITLES = ' › ';

/** A path of a run, from the working directory in which it was started. */
export function pathFrom(place: ReportedPlace | undefined, file: string): string {
  return place?.folder ? `${place.folder}/${file}` : file;
}

/** What tells the test from one of the same file and titles in another package or project. */
export function qualifiersOf({ prefix, folder, project, file }: ReportedPlace): string[] {
  const isInPath = file !== undefined && prefix === folder;
  return [isInPath ? undefined : prefix, project].filter((name) => !!name) as string[];
}

/** Such as `[chromium] › shop.spec.js:4 › checkout › shows the count`. It is not yet escaped. */
export function titleOf({ id, place }: TestIdentity): string {
  const { file, line, titles = [] } = place ?? {};
  if (!place || (!file && titles.every((title) => title === ERROR_TOKEN))) return id;
  const location = file ? [pathFrom(place, file) + (line ? `:${line}` : '')] : [];
  const qualifiers = qualifiersOf(place).map((name) => `[${name}]`);
  return [...qualifiers, ...location, ...titles].join(BETWEEN_TITLES);
}

/** The route code, unless the title says it already. */
export function routeOf({ route, place }: TestIdentity): string | undefined {
  return route === place?.project ? undefined : route;
}

export function fullTitleOf(test: TestIdentity, title = titleOf(test)): string {
  const route = routeOf(test);
  return route === undefined ? title : `${title} (${route})`;
}

/** The title of a failure. Outside a test, what happened takes the place of `__error__`. */
export function failureTitleOf(failure: TestResult, files: TestedFiles): string {
  const title = titleOf(failure);
  if (!failure.entry) return title;
  const words = whatHappened(failure.entry, failureText(failure), files.circumstancesOf(failure));
  return [title.replace(/(^|\.| › )__error__[~\w]*$/, ''), words]
    .filter(Boolean)
    .join(BETWEEN_TITLES);
}

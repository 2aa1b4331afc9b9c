/** Which tests match the text in the search box. */
import { lineRoles } from '../views/line-roles.js';
import { BETWEEN_TITLES } from '../views/names.js';
import { specialOutcome, titleOf, type Test } from './tests.js';

export const TAG_PREFIX = 'tag:';
export const CAUSE_PREFIX = 'cause:';

/** Phones type curly quotes. A phrase that is still being typed has no closing one. */
const TERM = /["“”]([^"“”]*)["“”]?|\S+/g;
const SEARCHED_ATTACHMENT = /^(traceback|reason$|annotations$)/;
const LOOKS_LIKE_LOCATION = /\w[./\\:]\w/;

interface Searched {
  /** What the test and its errors say. An excerpt of source also holds the tests around it. */
  readonly words: string;
  /** Files with line numbers, in which any short word or number would match by chance. */
  readonly locations: string;
}

const cache: Searched[] = [];

function plain(text: string): string {
  return text.toLowerCase().replace(/[^\S\n]+/g, ' ');
}

function searchedIn(test: Test): Searched {
  const { id, route, place, title, tags, worker, attachments = [] } = test;
  const lines = attachments.flatMap((x) =>
    'text' in x && SEARCHED_ATTACHMENT.test(x.name) ? x.text.split('\n') : [],
  );
  const roles = lineRoles(lines);
  const path = place ? [place.group, ...place.titles] : [];
  const words = [
    ...[id, route, title, specialOutcome(test), path.join(BETWEEN_TITLES), path.join(' ')],
    ...tags.filter((tag) => !worker?.split(' ').includes(tag)),
    ...lines.filter((_, at) => !['source', 'culprit', 'frame'].includes(roles[at] ?? '')),
  ];
  const locations = [titleOf(test), ...lines.filter((_, at) => roles[at] === 'frame')];
  return { words: plain(words.join('\n')), locations: plain(locations.join('\n')) };
}

function matcherOf(term: string): (test: Test) => boolean {
  const hasTag = ({ tags }: Test, wanted: string): boolean =>
    tags.some((tag) => tag.toLowerCase() === wanted);
  if (term.startsWith(TAG_PREFIX)) return (test) => hasTag(test, term.slice(TAG_PREFIX.length));
  const cause = term.startsWith(CAUSE_PREFIX) && Number(term.slice(CAUSE_PREFIX.length));
  if (cause) return (test) => test.cause === cause;
  // Playwright writes a tag as `@smoke`, and a report holds it as `smoke`.
  const tag = term.replace(/^@/, '');
  const isLocation = LOOKS_LIKE_LOCATION.test(term);
  return (test) => {
    const { words, locations } = (cache[test.index] ??= searchedIn(test));
    return words.includes(term) || (isLocation && locations.includes(term)) || hasTag(test, tag);
  };
}

/** The tests that match every word and every quoted phrase. */
export function search(tests: readonly Test[], text: string): readonly Test[] {
  const terms = [...plain(text).matchAll(TERM)].map(([word, phrase]) => matcherOf(phrase ?? word));
  return terms.length > 0 ? tests.filter((test) => terms.every((matches) => matches(test))) : tests;
}

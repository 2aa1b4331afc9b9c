/** Searching and sorting. */
import { KINDS, startOf, type Test } from './tests.js';

export const TAG_PREFIX = 'tag:';

const SEARCHED_ATTACHMENT = /^(traceback|reason$)/;
const collator = new Intl.Collator('en', { numeric: true });
const searchedTexts: string[] = [];

export const compareNames = collator.compare.bind(collator);

export const ORDERS = {
  'Failures first': (a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind),
  'Slowest first': (a, b) => (b.duration ?? -1) - (a.duration ?? -1),
  'By start': (a, b) => (startOf(a) ?? Number.MAX_VALUE) - (startOf(b) ?? Number.MAX_VALUE),
  'By id': (a, b) => compareNames(a.id, b.id),
} satisfies Record<string, (a: Test, b: Test) => number>;

export type Order = keyof typeof ORDERS;

function searchedText(test: Test): string {
  const { id, route, tags, attachments = [] } = test;
  const texts = attachments.map((x) =>
    'text' in x && SEARCHED_ATTACHMENT.test(x.name) ? x.text : '',
  );
  return [id, route, ...tags, ...texts].join('\n').toLowerCase();
}

function matchesWord(test: Test, word: string): boolean {
  if (word.startsWith(TAG_PREFIX)) {
    const wanted = word.slice(TAG_PREFIX.length);
    return test.tags.some((tag) => tag.toLowerCase() === wanted);
  }
  return (searchedTexts[test.index] ??= searchedText(test)).includes(word);
}

/** The tests that match every word. */
export function search(tests: readonly Test[], text: string): readonly Test[] {
  const words = text.toLowerCase().match(/\S+/g);
  return words ? tests.filter((test) => words.every((word) => matchesWord(test, word))) : tests;
}

/**
 * karma-parallel hides the other browsers' suites from the test framework. Repeated titles must be
 * numbered among all tests, so they are counted on their way to its filter.
 */
type Declare = ((title: unknown, body?: unknown) => unknown) & Partial<Record<string, unknown>>;

const SUITES = ['describe', 'xdescribe', 'fdescribe', 'context'];
const TESTS = ['it', 'xit', 'fit', 'specify', 'xspecify'];

/** Also wraps the `only` and `skip` of each function. */
function wrapAll(
  owner: object,
  names: readonly string[],
  around: (title: string, declare: () => unknown) => unknown,
): void {
  for (const name of names) {
    const original = (owner as Partial<Record<string, Declare>>)[name];
    if (!original) continue;
    const wrapped = (title: unknown, body: unknown): unknown => {
      return around(String(title), () => original(title, body));
    };
    wrapAll(Object.assign(wrapped, original), ['only', 'skip'], around);
    Object.assign(owner, { [name]: wrapped });
  }
}

/** Returns a function that tells, for each test of this page in turn, how many namesakes precede it. */
export function countRepeats(): (titles: readonly string[]) => number | undefined {
  const seen = new Map<string, { count: number; here: number[] }>();
  const suites: string[] = [];
  let inTest = false;

  wrapAll(window, SUITES, (title, declare) => {
    suites.push(title);
    try {
      return declare();
    } finally {
      suites.pop();
    }
  });
  wrapAll(window, TESTS, (title, declare) => {
    // Mocha's `it.skip` and `it.only` call `it`.
    if (inTest) return declare();
    const key = [...suites, title].join('\0');
    const repeats = seen.get(key) ?? { count: 0, here: [] };
    seen.set(key, repeats);
    inTest = true;
    try {
      const test = declare();
      if (test) repeats.here.push(repeats.count);
      repeats.count++;
      return test;
    } finally {
      inTest = false;
    }
  });
  return (titles) => seen.get(titles.join('\0'))?.here.shift();
}

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recordedRun } from './recorded-run.js';

const SEED = { seed: 2026, numRuns: 300 };

// Few and awkward pieces, so that titles often clash with each other and with numbered repeats.
const PIECES = ['a', ' ', '.', '~2', '\n', '\\n', 'é', '\\u00e9', '\ud800', '\u2028', '\0', '😀'];
const title = fc.oneof(
  fc.string({ unit: fc.constantFrom(...PIECES, '\u00a0', '__error__'), maxLength: 3 }),
  fc.string({ unit: 'binary' }),
);
const places = fc.array(fc.record({ titles: fc.array(title, { minLength: 1, maxLength: 2 }) }), {
  maxLength: 30,
  size: 'max',
});
const naming = fc.record({ slug: fc.boolean(), ascii: fc.boolean() });

function idsOf(declared, options) {
  let ids;
  recordedRun(options, (run) => (ids = declared.map((place) => run.declare(place).id)));
  return ids;
}

describe('an id', () => {
  const place = { project: 'web', file: 'src/a b.test.ts', titles: ['add', 'carries  över'] };

  test.for([
    [{}, 'web.src/a b.test.ts.add.carries  över'],
    [{ slug: true }, 'web.src/a_b.test.ts.add.carries_över'],
    [{ separator: ' > ' }, 'web > src/a b.test.ts > add > carries  över'],
    [{ separator: '' }, 'web.src/a b.test.ts.add.carries  över'],
    [{ ascii: true }, 'web.src/a b.test.ts.add.carries  \\u00f6ver'],
    [{ slug: true, normalize: (tokens) => tokens.slice(2) }, 'add.carries  över'],
    [
      { normalize: (_, { framework, kind, file }) => [framework, kind, file] },
      'demo.test.src/a b.test.ts',
    ],
    [{ normalize: () => [] }, 'unnamed'],
  ])('with the options %o is %s', ([options, id]) => {
    expect(idsOf([place], options)).toEqual([id]);
  });

  test('that repeats is numbered around ids that look numbered', () => {
    const declared = ['a', 'a~2', 'a', 'a', 'a~3'].map((name) => ({ titles: [name] }));
    expect(idsOf(declared)).toEqual(['a', 'a~2', 'a~3', 'a~4', 'a~3~2']);
  });

  test('is the same on every route', () => {
    expect(idsOf(['0', '1'].map((route) => ({ route, titles: ['a'] })))).toEqual(['a', 'a']);
  });
});

describe('whatever the titles', () => {
  test('ids are unique, and survive a file with one to a line', () => {
    const property = fc.property(places, naming, (declared, options) => {
      const ids = idsOf(declared, options);
      expect(new Set(ids).size).toBe(declared.length);
      for (const id of ids) {
        expect(id).toBe(id.trim());
        expect(id).toMatch(options.ascii ? /^[ -~]+$/ : /^[^\p{Cc}\p{Cs}\u2028\u2029]+$/u);
        expect(id).not.toMatch(/__error__$/);
      }
    });
    fc.assert(property, SEED);
  });

  test('either spelling of an id selects its test and no other', () => {
    const property = fc.property(places, fc.nat(), naming, (declared, pick, { slug, ascii }) => {
      fc.pre(declared.length > 0);
      const index = pick % declared.length;
      const ids = [idsOf(declared, { slug, ascii })[index]];
      let selected;
      const declareAll = (run) => (selected = declared.map((x) => run.declare(x).selected));
      recordedRun({ slug }, declareAll, { ids });
      expect(selected).toEqual(declared.map((_, at) => at === index));
    });
    fc.assert(property, SEED);
  });

  test('the file of a requested test is loaded', () => {
    const file = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 3 });
    const property = fc.property(file, title, naming, (stem, name, options) => {
      const place = { file: `${stem}.js`, titles: [name] };
      const check = (run) => {
        expect([run.wantsFile(place), run.wantsFile({ file: 'other.js' })]).toEqual([true, false]);
        run.declare(place);
      };
      recordedRun(options, check, { ids: idsOf([place], options) });
    });
    fc.assert(property, SEED);
  });
});

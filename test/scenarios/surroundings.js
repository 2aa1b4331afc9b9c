// Tests that leave a mess, or say odd things.
import { expect } from 'vitest';

const ODD_TITLES = {
  'line\nbreak\tand\0nul': 'line\\nbreak\\tand\\u0000nul',
  '\u001b[31mred\u001b[0m': '\\u001b[31mred\\u001b[0m',
  '🎉 日本語 مرحبا é': '🎉 日本語 مرحبا é',
  'lone \ud800 \u2028 halves': 'lone \\ud800 \\u2028 halves',
};

const LIMIT = 64 * 1024;

export const surroundings = {
  'a test leaves fakes and stubs behind': {
    files: {
      'a.test.js': `
        it('meddles', () => {
          const RealDate = Date;
          globalThis.Date = class extends RealDate {
            constructor(...args) { super(...(args.length ? args : [0])); }
            static now() { return 0; }
          };
          if (typeof process === 'undefined') return;
          const fs = process.getBuiltinModule('node:fs');
          // Reports are the only files that these refuse, since frameworks need fs too.
          for (const name of ['openSync', 'writeFileSync', 'appendFileSync', 'renameSync']) {
            const real = fs[name];
            fs[name] = (file, ...rest) => {
              if (/\\.subunit|bryton/.test(String(file))) throw new Error('stubbed');
              return real(file, ...rest);
            };
          }
          fs.writeSync = (fd, data) => data.length;
          fs.ftruncateSync = () => {};
          process.getBuiltinModule('node:module').syncBuiltinESMExports();
          process.stdout.write = () => true;
          fs.mkdirSync('elsewhere');
          process.chdir('elsewhere');
        });
        it('fails', () => { throw new Error('still ' + 'heard'); });`,
    },
    outcomes: { 'a.test.js.meddles': 'success', 'a.test.js.fails': 'fail' },
    cause: 'still heard',
  },

  'text is odd': {
    files: {
      'a.test.js': `
        for (const title of ${JSON.stringify(Object.keys(ODD_TITLES))}) it(title, () => {});
        it('says', () => {
          console.log('\\u001b[32mgreen\\u001b[0m \\0 \\ud800 ³');
          if (typeof process !== 'undefined') process.stderr.write(Buffer.from([0xb3, 0xff, 0xc3]));
          throw new Error('\\u001b[31mcolour\\u001b[0m 🎉 \\0 \\udc00 end');
        });`,
    },
    options: { tags: ['@two words', '-\u0007', 'workers', '日本'] },
    outcomes: {
      ...Object.fromEntries(Object.values(ODD_TITLES).map((id) => [`a.test.js.${id}`, 'success'])),
      'a.test.js.says': 'fail',
    },
    cause: /colour 🎉 .* end/,
    command: true,
    check({ report }) {
      const tags = ['two_words', '\\u0007', '_workers', '日本'];
      expect(report.tests[0].tags).toEqual(expect.arrayContaining(tags));
    },
  },

  'an error has getters that throw': {
    files: {
      'a.test.js': `it('throws', () => {
        class Trap extends Error {}
        for (const key of ['diff', 'errors', 'detail']) {
          Object.defineProperty(Trap.prototype, key, { get() { throw new Error('getter'); } });
        }
        throw new Trap('booby ' + 'trap');
      });`,
    },
    outcomes: { 'a.test.js.throws': 'fail' },
    cause: 'booby trap',
  },
};

/** Too costly to run twice, so it is a test of its own rather than a row. */
export const flood = {
  limit: LIMIT,
  source: `it('floods', async () => {
    console.log('FIRST WORDS');
    const line = 'x'.repeat(999999);
    for (let count = 0; count < 100; count++) {
      console.log(line);
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    console.log('LAST WORDS');
  });`,
};

// Projects for the tests that are about Vitest alone.
import { Project, versionOf } from './project.js';
import { readSubunit } from './read-subunit.js';

export class VitestProject extends Project {
  #selections = 0;

  /** `settings` go under `test`. They are source text if they hold more than data. */
  constructor(files, settings = {}) {
    const own = typeof settings === 'string' ? settings : JSON.stringify(settings);
    const usual = `globals: true, cache: false, maxWorkers: 1, testTimeout: 60000, hookTimeout: 60000`;
    super({
      'vitest.config.mjs': `export default {
        test: { ${usual}, reporters: ['testwire/vitest'], ...${own} },
      };`,
      ...files,
    });
  }

  /** Runs Vitest's own command, and reads the reporter's file. */
  async report(args = [], options = {}) {
    const result = await this.run(['vitest', 'run', ...args], options);
    return { ...result, ...(await this.subunit('vitest.subunit')) };
  }

  /** Runs `testwire vitest`, and reads its stream. */
  async drive(args = [], options = {}) {
    const result = await this.testwire(['vitest', ...args], options);
    return { ...result, ...(await readSubunit(result.bytes)) };
  }

  select(ids, args = [], options = {}) {
    const file = `ids-${++this.#selections}.txt`;
    this.write({ [file]: ids.join('\n') });
    return this.drive(['--load-list', file, ...args], options);
  }
}

/** Source text for test files: `trace(word)` notes in the file `trace` that some code ran. */
export const TRACE = `const trace = (word) =>
  process.getBuiltinModule('node:fs').appendFileSync('trace', word + '\\n');`;

export function traced(project) {
  return project.has('trace') ? project.read('trace').trim().split('\n') : [];
}

const { major, minor } = versionOf('vitest');
export const BEFORE_3_2 = major === 3 && minor < 2;
export const BEFORE_4_1 = major < 4 || (major === 4 && minor < 1);

export const IMPORT_RUNNER = BEFORE_4_1
  ? `import { VitestTestRunner as TestRunner } from 'vitest/runners';`
  : `import { TestRunner } from 'vitest';`;

/** Node has no API for the flags that are in force, so they are read from where Node reads them. */
import { readFileSync } from 'node:fs';

type Flag = readonly [name: string, value: string];
type Config = Record<string, object | undefined> & {
  configs?: { nodeVersion: number; config: Config }[];
};

/** A flag without a value has the value `true`, as in a config file. */
function flagsIn(words: readonly string[]): Flag[] {
  return words.flatMap((word, index): Flag[] => {
    const [, no, name, value] = /^--(no-)?([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const next = words[index + 1];
    const implied = next === undefined || next.startsWith('-') ? String(!no) : next;
    return name ? [[name.replaceAll('_', '-'), value ?? implied]] : [];
  });
}

function flagsInConfig(file: string): Flag[] {
  const whole = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as Config;
  const major = parseInt(process.versions.node);
  const config = whole.configs?.find(({ nodeVersion }) => nodeVersion === major)?.config ?? whole;
  const { nodeOptions, testRunner, test, watch } = config;
  // A section turns on the flag that it is named after, unless it says otherwise.
  const sections = { test: !!test, watch: !!watch, ...nodeOptions, ...testRunner };
  return Object.entries({ ...sections, ...test, ...watch }).flatMap(([name, value]) =>
    [value].flat().map((item): Flag => [name, String(item)]),
  );
}

/** From the weakest to the strongest. */
function allFlags(): Flag[] {
  const words = process.env.NODE_OPTIONS?.match(/(?:"(?:\\.|[^"])*"|[^ "])+/g) ?? [];
  const given = [
    ...flagsIn(words.map((word) => word.replaceAll('"', ''))),
    ...flagsIn(process.execArgv),
  ];
  const [, file] = given.find(([name]) => /^experimental-(default-)?config-file$/.test(name)) ?? [];
  return file ? [...flagsInConfig(file === 'true' ? 'node.config.json' : file), ...given] : given;
}

export class NodeFlags {
  readonly #flags = allFlags();

  /** Whether this process finds the test files and runs them, as with `--test`. */
  get isTestRunner(): boolean {
    // The process of a test file may have its runner's config file.
    return this.isOn('test') && process.env.NODE_TEST_CONTEXT === undefined;
  }

  valuesOf(...names: string[]): string[] {
    return this.#flags.flatMap(([name, value]) => (names.includes(name) ? value : []));
  }

  /** `names` are the spellings of one flag, without the dashes before them. */
  lastOf(...names: string[]): string | undefined {
    return this.valuesOf(...names).at(-1);
  }

  isOn(name: string): boolean {
    return (this.lastOf(name) ?? 'false') !== 'false';
  }
}

/** Node tells a reporter nothing of its flags, so they are read from where Node reads them. */
import { readFileSync } from 'node:fs';

type Flag = readonly [name: string, value: string];
type Config = Record<string, object | undefined> & {
  configs?: { nodeVersion: number; config: Config }[];
};

export interface Flags {
  /** This process finds the test files, as with `--test`, and is not one of them. */
  readonly isRunner: boolean;
  readonly testsShareProcess: boolean;
  readonly watching: boolean;
  readonly forcesExit: boolean;
  readonly hasThresholds: boolean;
  readonly reporters: readonly string[];
  readonly shard: number | undefined;
  readonly shardCount: number | undefined;
}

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

export function readFlags(): Flags {
  const flags = allFlags();
  const valuesOf = (name: RegExp): string[] => flags.flatMap(([x, y]) => (name.test(x) ? y : []));
  const lastOf = (name: RegExp): string | undefined => valuesOf(name).at(-1);
  const isOn = (name: RegExp): boolean => (lastOf(name) ?? 'false') !== 'false';

  // The process of a test file has its runner's config file too.
  const isRunner = isOn(/^test$/) && process.env.NODE_TEST_CONTEXT === undefined;
  const [shard, shardCount] = lastOf(/^test-shard$/)?.split('/') ?? [];
  return {
    isRunner,
    testsShareProcess: !isRunner || lastOf(/^(experimental-)?test-isolation$/) === 'none',
    watching: isOn(/^watch$/),
    forcesExit: isOn(/^test-force-exit$/),
    hasThresholds:
      isOn(/^experimental-test-coverage$/) &&
      valuesOf(/^test-coverage-(lines|branches|functions)$/).some(Number),
    reporters: valuesOf(/^test-reporter$/),
    shard: Number(shard) || undefined,
    shardCount: Number(shardCount) || undefined,
  };
}

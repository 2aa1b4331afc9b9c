/** Reads Vitest's config: the facts of a run, and the entries of `test.reporters`. */
import type { Vitest } from 'vitest/node';
import type { Options, RunSetup } from '../../../shared/index.js';
import { ourOptionsIn, warnOnce } from '../../../shared/toolkit.js';

/** Where our reporter keeps its options. Registered, since a config may load another copy of it. */
export const OPTIONS = Symbol.for('testwire.vitest.options');

// Vitest's own reporters, by what they do. One that we do not know may do both.
const WRITE_FILES: readonly unknown[] = ['blob', 'html', 'json', 'junit'];
const PRINT_CONSOLE: readonly unknown[] = [
  'agent',
  'basic',
  'default',
  'dot',
  'minimal',
  'tree',
  'verbose',
];
const DO_NEITHER: readonly unknown[] = ['github-actions', 'hanging-process', 'tap', 'tap-flat'];

/** An entry is a name, a name with options, or an instance. */
export function partsOf(entry: unknown): readonly [reporter: unknown, options?: unknown] {
  return Array.isArray(entry) ? [entry[0], entry[1]] : [entry];
}

export function printsConsole(entry: unknown): boolean {
  return ![...WRITE_FILES, ...DO_NEITHER].includes(partsOf(entry)[0]);
}

/** Whether a plain `outputFile` may be meant for this reporter. */
function needsFile(entry: unknown): boolean {
  const [reporter, options] = partsOf(entry);
  if ((options as Options | undefined)?.outputFile) return false;
  return ![...PRINT_CONSOLE, ...DO_NEITHER].includes(reporter);
}

type OutputFile = string | Partial<Record<string, string>> | undefined;

/** The file in Vitest's `outputFile` that is ours beyond doubt, by its key or by its extension. */
function surelyOurs(outputFile: OutputFile): string | undefined {
  if (typeof outputFile === 'object') return outputFile.testwire ?? outputFile['testwire/vitest'];
  return outputFile?.endsWith('.subunit') ? outputFile : undefined;
}

export function warnOfUnusedOutputFile(outputFile: OutputFile, because: string): void {
  const file = surelyOurs(outputFile);
  if (file) warnOnce(`Vitest's outputFile ${file} does not get the report, because ${because}.`);
}

/** Vitest's `outputFile`, if it is for us: under our name, or plain with no other taker. */
function outputFileOf({ outputFile, reporters }: Vitest['config']): string | undefined {
  if (typeof outputFile === 'object') return surelyOurs(outputFile);
  // This reporter is one of the takers.
  if (!outputFile || reporters.filter(needsFile).length > 1) {
    warnOfUnusedOutputFile(
      outputFile,
      'another reporter may use it. Try --outputFile.testwire=FILE',
    );
    return undefined;
  }
  if (!/\.(html?|json|xml)$/i.test(outputFile)) return outputFile;
  warnOnce(
    `Vitest's outputFile ${outputFile} seems to be meant for another reporter, and is left alone. ` +
      'Name the subunit file with --outputFile.testwire=FILE.',
  );
  return undefined;
}

/** As with Vitest's own reporters, the reporter's option comes before Vitest's `outputFile`. */
export function withOutputFile(options: Options | undefined, config: Vitest['config']): unknown {
  // The core has the message for options that are no object.
  if (typeof (options ?? {}) !== 'object' || Array.isArray(options)) return options;
  if (options?.outputFile === undefined) return { ...options, outputFile: outputFileOf(config) };
  warnOfUnusedOutputFile(config.outputFile, "the reporter's own option comes first");
  return options;
}

/** The options of an entry that is our reporter, and nothing for any other. */
export function ourOptions(entry: unknown, root: string): unknown {
  const [reporter] = partsOf(entry);
  const isOurs = typeof reporter === 'object' && reporter !== null && OPTIONS in reporter;
  return isOurs ? (reporter[OPTIONS] ?? {}) : ourOptionsIn([entry], 'vitest', root)[0];
}

/** An instance of the project's own class, which extends our reporter. */
export function isSubclass(entry: unknown): boolean {
  if (typeof entry !== 'object' || entry === null || !(OPTIONS in entry)) return false;
  return !Object.hasOwn(entry.constructor, OPTIONS);
}

export function setupOf({ config }: Vitest, options: unknown): RunSetup {
  return {
    framework: 'vitest',
    root: config.root,
    options,
    shard: config.shard?.index,
    shardCount: config.shard?.count,
    timesFiles: true,
    replayed: Boolean(config.mergeReports),
  };
}

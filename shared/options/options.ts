export interface NormalizeContext {
  readonly framework: string;
  /** `scope` is a file or suite with a failure outside its tests. `__error__` is added later. */
  readonly kind: 'test' | 'scope';
  readonly project?: string;
  readonly file?: string;
}

export type Normalize = (tokens: string[], context: NormalizeContext) => string[];

/** The options that every reporter takes. */
export interface Options {
  /** The subunit v2 file: `<framework>.subunit` by default, `-` for stdout, `false` for none. */
  outputFile?: string | false;
  /** The Bryton JSON file, or `-` for the last line of stdout. */
  brytonFile?: string | false;
  /** Added to every test. */
  tags?: readonly string[];
  /** A first token for every id, for packages that share file names. */
  prefix?: string;
  /** `braces` writes the brackets and parentheses of an id as `{}`. `keep` by default. */
  brackets?: 'keep' | 'braces';
  /** Turns each run of whitespace in a token into `_`. */
  slug?: boolean;
  /** Joins the tokens of an id. `.` by default. */
  separator?: string;
  /** Maps the tokens of an id, in place of `slug`: a function, or the path of a module with one. */
  normalize?: Normalize | string;
  /** Escapes every non-ASCII character of an id. */
  ascii?: boolean;
  /** What becomes of attachments that are not text. `link` by default. */
  attachments?: 'link' | 'embed' | 'none';
  /** Longer text keeps its head and tail; a larger binary is linked. 16 MiB by default. */
  maxAttachmentBytes?: number;
  /** Adds `worker-N` tags. On by default, unless subunit goes to stdout. */
  workerTags?: boolean;
  /** The status of a test that was declared to fail but passed. `fail` by default. */
  unexpectedPass?: 'fail' | 'uxsuccess';
}

/** Checked options, with the defaults and the environment applied and paths made absolute. */
export interface Settings extends Readonly<Required<Omit<Options, 'normalize'>>> {
  readonly root: string;
  readonly normalize: Normalize | undefined;
  readonly buildId: string | undefined;
  /** Where bytes are saved that have to be linked but are in no file. */
  readonly attachmentsDir: string;
}

/** What an option takes. */
export interface OptionRule {
  /** Completes "the option … takes …". */
  readonly takes: string;
  accepts(value: unknown): boolean;
  /** Reads the value from a command line, where everything is text. */
  fromText?(text: string): unknown;
}

export type OptionRules = Readonly<Record<string, OptionRule>>;

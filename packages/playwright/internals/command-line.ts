/** How Playwright was called: what it tells a reporter in private, and the flags that it parses. */

type Mode = 'list' | 'test' | 'merge';

/** What Playwright mixes into a reporter's options. A subclass may not pass them on. */
interface InjectedOptions {
  readonly configDir?: string;
  readonly _mode?: Mode;
}

/** The parsed flags of `playwright test`. */
export interface Flags {
  list?: boolean;
  config?: string;
  tsconfig?: string;
  reporter?: string;
  addReporter?: string;
  output?: string;
  shard?: string;
  deps?: boolean;
  fullyParallel?: boolean;
  forbidOnly?: boolean;
  passWithNoTests?: boolean;
  project?: string[];
  grep?: string;
  grepInvert?: string;
  lastFailed?: boolean;
  onlyChanged?: string | boolean;
  testList?: string;
  testListInvert?: string;
}

/** The part of commander, as Playwright bundles it, that we use. */
export interface Command {
  readonly options: readonly { readonly long?: string }[];
  readonly args: readonly string[];
  opts(): Flags;
  hook(event: 'preAction', listener: (program: Command, command: Command) => Promise<void>): void;
}

/** What follows `--` is for the tests. */
export function hasFlag(args: readonly string[], flag: RegExp): boolean {
  const end = args.indexOf('--');
  return args.slice(0, end < 0 ? undefined : end).some((arg) => flag.test(arg));
}

export function modeOf(options: object): Mode {
  const args = process.argv.slice(2);
  const shown = args[0] === 'merge-reports' ? 'merge' : hasFlag(args, /^--list$/) ? 'list' : 'test';
  return (options as InjectedOptions)._mode ?? shown;
}

export function configFolderIn(options: object): string | undefined {
  return (options as InjectedOptions).configDir;
}

export function withoutInjected(options: object): object {
  const isOwn = ([key]: [string, unknown]): boolean => key !== 'configDir' && !key.startsWith('_');
  return Object.fromEntries(Object.entries(options).filter(isOwn));
}

/** Watch mode, UI mode and an editor's test server make one run after another. */
export function isWatching(): boolean {
  const serves = hasFlag(process.argv, /^(--ui(-host|-port)?(=|$)|test-server$)/);
  return serves || Boolean(process.env.PWTEST_WATCH);
}

/** Everything that we rely on and Playwright does not promise. */
import { createRequire } from 'node:module';
import path from 'node:path';
import type { FullConfig, FullProject, Suite, TestCase } from '@playwright/test/reporter';
import { unsupportedVersion } from '../../shared/toolkit.js';

/** What Playwright mixes into a reporter's options. */
export interface InjectedOptions {
  readonly configDir?: string;
  readonly _mode?: 'list' | 'test' | 'merge';
}

interface InternalSuite extends Suite {
  readonly _only?: boolean;
  readonly _parallelMode?: string;
  _clone(): InternalSuite;
  _addSuite(child: Suite): void;
}

export interface WebServer {
  readonly url?: string;
  readonly port?: number;
}

export interface LoadedConfig {
  readonly configDir: string;
  readonly config: FullConfig;
  readonly webServers?: readonly WebServer[];
}

type LoadConfig = (file: string | undefined, overrides: object) => Promise<LoadedConfig>;

interface ConfigLoader {
  readonly loadConfigFromFile?: LoadConfig;
  /** Its name in 1.50. */
  readonly loadConfigFromFileRestartIfNeeded?: LoadConfig;
}

/** `playwright/lib/common`, since 1.60. */
interface Common {
  readonly configLoader?: ConfigLoader;
  readonly test?: { readonly Suite?: { readonly prototype: { _getOnlyItems?(): unknown[] } } };
  readonly testLoader?: { loadTestFile(file: string): Promise<Suite> };
}

/** The parsed flags of `playwright test`. */
export interface Flags {
  config?: string;
  tsconfig?: string;
  reporter?: string;
  addReporter?: string;
  output?: string;
  deps?: boolean;
  forbidOnly?: boolean;
  list?: boolean;
  passWithNoTests?: boolean;
  ui?: boolean;
  uiHost?: string;
  uiPort?: string;
}

/** The part of commander, as Playwright bundles it, that we use. */
export interface Command {
  readonly options: readonly { readonly long?: string }[];
  opts(): Flags;
  hook(event: 'preAction', listener: (program: Command, command: Command) => Promise<void>): void;
  parseAsync(argv: readonly string[]): Promise<unknown>;
}

type PathMatcher = (file: string) => boolean;
type Patterns = FullProject['testMatch'];

/** The `playwright` package of a project, which pnpm shows only to `@playwright/test`. */
export class Internals {
  readonly #require: NodeJS.Require;

  constructor(folder: string) {
    this.#require = createRequire(path.join(folder, 'package.json'));
    try {
      this.#require = createRequire(this.#require.resolve('@playwright/test/package.json'));
    } catch {
      // The project imports from `playwright/test`.
    }
  }

  get version(): string | undefined {
    return (this.#load('package.json') as { version: string } | undefined)?.version;
  }

  program(): Command {
    const { program } = (this.#load('lib/program') ?? {}) as { program?: Command };
    return program ?? this.#lacks('its command line program');
  }

  /** Node keeps the module, so the config runs once, although Playwright will load it again. */
  loadConfig({ config, tsconfig }: Flags): Promise<LoadedConfig> {
    const loader =
      (this.#load('lib/common') as Common | undefined)?.configLoader ??
      (this.#load('lib/common/configLoader') as ConfigLoader | undefined);
    const load = loader?.loadConfigFromFile ?? loader?.loadConfigFromFileRestartIfNeeded;
    return (
      load?.(config, { tsconfig: tsconfig && path.resolve(tsconfig) }) ??
      this.#lacks('a config loader')
    );
  }

  /** A file's tests before any filter, if the file was loaded in this process. */
  async unfilteredTests(file: string): Promise<TestCase[] | undefined> {
    try {
      // Without a config, the loader can only answer from its cache.
      const { testLoader } = this.#load('lib/common') as Common;
      return (await testLoader?.loadTestFile(file))?.allTests();
    } catch {
      return undefined;
    }
  }

  /** `.only` is applied before any reporter has a say. */
  ignoreFocus(): void {
    const methods = (this.#load('lib/common') as Common | undefined)?.test?.Suite?.prototype;
    if (!methods?._getOnlyItems) this.#lacks('a way to look past `.only`');
    methods._getOnlyItems = () => [];
  }

  pathMatcher(patterns: Patterns): PathMatcher {
    const util = this.#load('lib/util') as
      { createFileMatcher?(patterns: Patterns): PathMatcher } | undefined;
    return util?.createFileMatcher?.(patterns) ?? (() => false);
  }

  #load(subpath: string): unknown {
    try {
      this.#require.resolve(`playwright/${subpath}`);
    } catch {
      return undefined;
    }
    return this.#require(`playwright/${subpath}`);
  }

  #lacks(what: string): never {
    throw unsupportedVersion('Playwright', this.version ?? '', what);
  }
}

export function withoutInjected(options: object): object {
  const isOwn = ([key]: [string, unknown]): boolean => key !== 'configDir' && !key.startsWith('_');
  return Object.fromEntries(Object.entries(options).filter(isOwn));
}

/** Playwright's default reporter is the one entry that has no place for options. */
export function namesReporters({ reporter }: FullConfig): boolean {
  return reporter.length !== 1 || reporter[0]?.length !== 1;
}

export function isSerial(suite: Suite): boolean {
  return (suite as InternalSuite)._parallelMode === 'serial';
}

export function isFocused(entry: Suite | TestCase): boolean {
  return (entry as InternalSuite)._only === true;
}

/** Playwright runs a dependency whole or not at all. This makes it a project like any other. */
export function promote(root: Suite, dependency: Suite): Suite {
  const project = (dependency as InternalSuite)._clone();
  for (const file of dependency.suites) project._addSuite(file);
  (root as InternalSuite)._addSuite(project);
  return project;
}

/** A pattern for `testIgnore` that asks a function. */
export function patternFor(matches: PathMatcher): RegExp {
  return Object.assign(/(?!)/, { test: matches });
}

/** The public config shows the web server only if there is just one. */
export function webServersOf({ webServers = [], config }: LoadedConfig): WebServer[] {
  const ofProjects = config.projects.map((project) => (project as Partial<FullProject>).webServer);
  return [webServers, ...ofProjects].flatMap((servers) => servers ?? []);
}

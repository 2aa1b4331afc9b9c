/** The modules of Playwright that we rely on and it does not promise. */
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { FullProject, Suite, TestCase } from '@playwright/test/reporter';
import { refuse } from '../../../shared/driver/index.js';
import { hasPrivateApi } from '../../../shared/toolkit.js';
import type { Command, Flags } from './command-line.js';
import type { LoadedConfig, PathMatcher } from './config.js';

type LoadConfig = (file: string | undefined, overrides: object) => Promise<LoadedConfig | null>;
type Patterns = FullProject['testMatch'];

/** `playwright/lib/common`, since 1.60. Before that, some of its parts were modules of their own. */
interface Common {
  readonly configLoader?: {
    readonly loadConfigFromFile?: LoadConfig;
    /** Its name in 1.50. */
    readonly loadConfigFromFileRestartIfNeeded?: LoadConfig;
  };
  readonly test?: { readonly Suite?: { readonly prototype: { _getOnlyItems?(): unknown[] } } };
  readonly testLoader?: { loadTestFile(file: string, config?: LoadedConfig): Promise<Suite> };
  readonly transform?: { requireOrImport?: (file: string) => Promise<unknown> };
}

interface Runner {
  readonly projectUtils?: { collectFilesForProject?(project: object): Promise<string[]> };
}

/** The `playwright` package of a project, which pnpm shows only to `@playwright/test`. */
export class Installation {
  readonly name = 'Playwright';
  /** Empty if there is none. */
  readonly version: string;
  readonly #require: NodeJS.Require;

  constructor(folder: string) {
    this.#require = createRequire(path.join(folder, 'package.json'));
    try {
      this.#require = createRequire(this.#require.resolve('@playwright/test/package.json'));
    } catch {
      // The project imports from `playwright/test`.
    }
    this.version = (this.#load('package.json') as { version: string } | undefined)?.version ?? '';
  }

  /** The one whose command is running, which a project may have only by way of another package. */
  static running(root: string, script = process.argv[1] ?? ''): Installation {
    const found = existsSync(script) && new Installation(path.dirname(realpathSync(script)));
    return found && found.version ? found : new Installation(root);
  }

  program(): Command {
    const { program } = (this.#load('lib/program') ?? {}) as { program?: Command };
    return program ?? this.#lacks('its command line program');
  }

  /** Node keeps the module, so the config runs once, although Playwright will load it again. */
  async loadConfig({ config, tsconfig }: Flags): Promise<LoadedConfig> {
    const loader = this.#common('configLoader', 'lib/common/configLoader');
    const load = loader?.loadConfigFromFile ?? loader?.loadConfigFromFileRestartIfNeeded;
    const loaded = await load?.(config, { tsconfig: tsconfig && path.resolve(tsconfig) });
    return loaded?.config ? loaded : this.#lacks('a config loader');
  }

  /** Loads a module as Playwright loads a reporter, which may be in TypeScript. */
  async defaultExport(file: string): Promise<unknown> {
    const transform = this.#common('transform', 'lib/transform/transform');
    const loss = 'the options of a subclass of our reporter are not found';
    if (!hasPrivateApi(transform?.requireOrImport, this, 'a module loader', loss)) return undefined;
    const loaded = (await transform?.requireOrImport?.(file)) as { default?: unknown } | undefined;
    return loaded?.default ?? loaded;
  }

  /** A file's tests before any filter. Without a config, the loader can only answer from its cache. */
  async unfilteredTests(file: string): Promise<TestCase[] | undefined> {
    const loader = this.#common('testLoader');
    const loss = 'tests whose titles give one id are numbered among those that run';
    if (!hasPrivateApi(loader && 'loadTestFile' in loader, this, 'a test loader', loss)) return;
    try {
      return (await loader?.loadTestFile(file))?.allTests();
    } catch {
      // It was loaded in another process, as in watch mode, or under the name of its compiled file.
      return undefined;
    }
  }

  /** The test files of these projects, if Playwright can tell before it loads them. */
  async testFiles(loaded: LoadedConfig, wanted: Set<FullProject>): Promise<string[] | undefined> {
    const { projectUtils } = (this.#load('lib/runner') ?? {}) as Runner;
    const projects = loaded.projects?.filter(({ project }) => project && wanted.has(project));
    if (!projectUtils?.collectFilesForProject || projects?.length !== wanted.size) return undefined;
    const files = [];
    for (const project of projects) files.push(await projectUtils.collectFilesForProject(project));
    return files.flat();
  }

  /** Loads files until one has a test. One that fails to load is not known to have none. */
  async findsTestIn(files: readonly string[], config: LoadedConfig): Promise<boolean> {
    for (const file of files) {
      const suite = await this.#common('testLoader')
        ?.loadTestFile(file, config)
        .catch(() => undefined);
      if (suite?.allTests().length !== 0) return true;
    }
    return false;
  }

  /** `.only` is applied before any reporter has a say. */
  ignoreFocus(): void {
    const methods = this.#common('test')?.Suite?.prototype;
    if (!methods?._getOnlyItems) this.#lacks('a way to look past `.only`');
    methods._getOnlyItems = () => [];
  }

  pathMatcher(patterns: Patterns): PathMatcher {
    const util = this.#load('lib/util') as
      { createFileMatcher?: (patterns: Patterns) => PathMatcher } | undefined;
    const loss = 'an error in loading a file is reported for the whole run';
    hasPrivateApi(util?.createFileMatcher, this, 'a file matcher', loss);
    return util?.createFileMatcher?.(patterns) ?? (() => false);
  }

  #common<Part extends keyof Common>(part: Part, olderModule?: string): Common[Part] {
    const found = (this.#load('lib/common') as Common | undefined)?.[part];
    return found ?? (olderModule ? (this.#load(olderModule) as Common[Part]) : undefined);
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
    return refuse(`Playwright ${this.version} lacks ${what}, which this command needs.`);
  }
}

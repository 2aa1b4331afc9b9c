/** What we rely on in a config, and Playwright does not promise. */
import type { FullConfig, FullProject } from '@playwright/test/reporter';
import { hasPrivateApi } from '../../../shared/toolkit.js';

export type PathMatcher = (file: string) => boolean;

export interface WebServer {
  readonly url?: string;
  readonly port?: number;
}

export interface LoadedConfig {
  readonly config: FullConfig;
  readonly projects?: readonly {
    readonly project?: FullProject;
    readonly fullyParallel?: boolean;
  }[];
  readonly webServers?: readonly WebServer[];
}

/** Playwright's default reporter is the one entry that has no place for options. */
export function namesReporters({ reporter }: FullConfig): boolean {
  return reporter.length !== 1 || reporter[0]?.length !== 1;
}

/** Whether any project is. The public config shows only the default for all of them. */
export function isFullyParallel({ config, projects }: LoadedConfig): boolean {
  return projects?.some(({ fullyParallel }) => fullyParallel) ?? config.fullyParallel;
}

/** A pattern for `testIgnore` that asks a function. If it is not asked, it ignores nothing. */
export function patternFor(matches: PathMatcher): RegExp {
  return Object.assign(/(?!)/, { test: matches });
}

/** The public config shows the web server only if there is just one. */
export function webServersOf({ webServers, config }: LoadedConfig): WebServer[] {
  const playwright = { name: 'Playwright', version: config.version };
  hasPrivateApi(webServers, playwright, 'a list of its web servers', 'runs may clash on a port');
  const ofProjects = config.projects.map((project) => (project as Partial<FullProject>).webServer);
  return [webServers, ...ofProjects].flatMap((servers) => servers ?? []);
}

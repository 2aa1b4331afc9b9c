/** What the command changes in Playwright's flags, and which of them it refuses. */
import { rmdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { FullConfig } from '@playwright/test/reporter';
import type { Task } from '../../../shared/driver/index.js';
import { beforeExiting, builtFile } from '../../../shared/toolkit.js';
import type { Command, Flags } from '../internals/command-line.js';
import { namesReporters } from '../internals/config.js';

export function allowsNoTests(flags: Flags): boolean {
  return [flags.passWithNoTests, flags.onlyChanged, flags.testList, flags.testListInvert].some(
    Boolean,
  );
}

/** Returns a function that puts the variable back. */
export function setForNow(name: string, value: string | undefined): () => void {
  const set = (to: string | undefined): void => {
    if (to === undefined) Reflect.deleteProperty(process.env, name);
    else process.env[name] = to;
  };
  const before = process.env[name];
  set(value);
  return () => set(before);
}

/** Returns a function to call once Playwright has made its reporters, for a test may run it too. */
export function addOurReporter(
  command: Command,
  { mode }: Task,
  config: FullConfig,
  { keepsDefault }: { keepsDefault: boolean },
): () => void {
  const flags = command.opts();
  // Playwright splits these flags at commas, which a folder above the project may have.
  const ours = path.relative('', builtFile('playwright-reporter.js'));
  let inEnvironment = process.env.PW_TEST_REPORTER;
  if (mode === 'list') flags.addReporter = inEnvironment = undefined;

  if (mode === 'list' || !(keepsDefault || (flags.reporter ?? namesReporters(config)))) {
    flags.reporter = ours;
  } else if (command.options.some(({ long }) => long === '--add-reporter')) {
    flags.addReporter = [flags.addReporter, ours].filter(Boolean).join();
  } else {
    inEnvironment = path.resolve(ours);
  }
  return setForNow('PW_TEST_REPORTER', inEnvironment);
}

/** Playwright empties its output folder first, so selections that run at once cannot share one. */
export function useOwnOutputFolder(flags: Flags, task: Task, { projects }: FullConfig): void {
  const parent = flags.output ?? projects[0]?.outputDir ?? 'test-results';
  const folder = path.resolve(parent, path.basename(task.scratchDir));
  flags.output = folder;
  beforeExiting(() => {
    try {
      rmSync(path.join(folder, '.last-run.json'), { force: true });
      rmdirSync(folder);
    } catch {
      // It holds attachments, which the results link to.
    }
  });
}

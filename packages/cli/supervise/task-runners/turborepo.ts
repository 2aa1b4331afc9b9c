/** Turborepo says what it replayed only in the summary of a run, which it writes into the project. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { isAtLeast } from '../../../../shared/driver/capabilities.js';
import { warn } from '../../../../shared/process/files.js';
import {
  foldersUpFrom,
  installedVersion,
  type Findings,
  type Launch,
  type Pass,
  type TaskRunner,
} from './task-runner.js';

interface Summary {
  readonly file: string;
  readonly execution?: { readonly endTime: number };
  readonly tasks?: readonly { readonly taskId: string; readonly cache?: { status: string } }[];
}

/** The first version that knows `TURBO_CACHE`. */
const CACHE_SETTING_SINCE = '2.3';
const CACHE_FLAGS = /^--(cache|cache-dir|no-cache|remote-only|remote-cache-read-only)(=|$)/;
const CACHE_VARIABLES = ['TURBO_FORCE', 'TURBO_REMOTE_ONLY', 'TURBO_REMOTE_CACHE_READ_ONLY'];
/** In a script: `turbo`, and its own arguments up to the one that follows. */
const UP_TO_FLAG = String.raw`\bturbo (?:(?!-- )[^&|;\n])*`;

/** Words after `--` are the tasks', and those after `exec` another program's. */
function ownArgs(args: readonly string[]): string[] {
  const end = args.findIndex((word) => word === '--' || word === 'exec');
  return args.slice(0, end < 0 ? undefined : end);
}

/** Takes flags out with their values, since a flag wins over the environment. Returns their words. */
function takeFlags(args: string[], flags: RegExp): string[] {
  const own = ownArgs(args);
  const isTaken = (word: string, index: number): boolean => {
    const before = own[index - 1] ?? '';
    const isValue = /^--cache(-dir)?$/.test(before) || /^(true|false)$/.test(word);
    return flags.test(word) || (isValue && flags.test(before));
  };
  args.splice(0, own.length, ...own.filter((word, index) => !isTaken(word, index)));
  return own.filter(isTaken);
}

function turnCacheOff({ args, env, script }: Launch, { scratchDir }: Pass): void {
  takeFlags(args, CACHE_FLAGS);
  for (const name of CACHE_VARIABLES) Reflect.deleteProperty(env, name);
  env.TURBO_CACHE = 'local:,remote:';
  // What is stored in spite of that is removed with this folder.
  env.TURBO_CACHE_DIR = path.join(scratchDir, 'turbo-cache');

  const version = installedVersion('turbo', script);
  if (version && !isAtLeast(version, CACHE_SETTING_SINCE)) {
    env.TURBO_FORCE = env.TURBO_REMOTE_CACHE_READ_ONLY = 'true';
  }
}

/** Entries in our own folder show that the cache stayed on. They do no harm, but remote ones would. */
function warnIfStored({
  TURBO_CACHE_DIR: folder = '',
  TURBO_REMOTE_CACHE_READ_ONLY,
}: Launch['env']): void {
  if (TURBO_REMOTE_CACHE_READ_ONLY || !existsSync(folder) || readdirSync(folder).length === 0)
    return;
  warn(
    'Turborepo kept its cache on for this part of the tests. Its local cache is unharmed, but a ' +
      'remote one may now hold the part as a passed task. Run "turbo run --force" to replace that.',
  );
}

function summaryFiles(start: string): string[] {
  return foldersUpFrom(start)
    .map((folder) => path.join(folder, '.turbo', 'runs'))
    .filter((runs) => existsSync(runs))
    .flatMap((runs) => readdirSync(runs).map((name) => path.join(runs, name)));
}

function readSummary(file: string): Summary[] {
  try {
    return [{ ...(JSON.parse(readFileSync(file, 'utf8')) as object), file }];
  } catch {
    // Another Turborepo is still writing it.
    return [];
  }
}

function prepare(launch: Launch, pass: Pass): () => Findings {
  const { args, env, script } = launch;
  if (!pass.isWhole) turnCacheOff(launch, pass);
  const isSummaryWanted = /^--summarize(.true)?$/.test(
    takeFlags(args, /^--summarize(=|$)/).join(' '),
  );
  env.TURBO_RUN_SUMMARY = 'true';

  const [, cwd = '.'] = /\0--cwd[\0=]([^\0]+)/.exec(`\0${ownArgs(args).join('\0')}`) ?? [];
  const start = path.resolve(cwd);
  const earlier = new Set(summaryFiles(start));
  return () => {
    if (!pass.isWhole) warnIfStored(env);
    const written = summaryFiles(start)
      .filter((file) => !earlier.has(file))
      .flatMap(readSummary)
      .sort((a, b) => (a.execution?.endTime ?? 0) - (b.execution?.endTime ?? 0));
    // One process writes one summary, just before it ends. Others are of runs beside it.
    const summaries = script ? written.slice(-1) : written;
    const tasks = summaries.flatMap(({ tasks = [] }) => tasks);
    return {
      replayed: tasks.filter(({ cache }) => cache?.status === 'HIT').map(({ taskId }) => taskId),
      records: isSummaryWanted ? [] : summaries.map(({ file }) => file),
    };
  };
}

export const turborepo: TaskRunner = {
  name: 'Turborepo',
  programs: ['turbo'],
  configs: ['turbo.json', 'turbo.jsonc'],
  prepare,

  undoneBy({ isWhole }) {
    const settings = isWhole
      ? [`(?<=${UP_TO_FLAG})--summarize[= ]false`, 'TURBO_RUN_SUMMARY=(false|0)']
      : [`(?<=${UP_TO_FLAG})--cache[= ]\\S+`, 'TURBO_CACHE=\\S+', 'TURBO_FORCE=(true|1)'];
    return new RegExp(settings.join('|'));
  },

  keepsRecords: (env, scripts) =>
    /^(true|1)$/.test(env.TURBO_RUN_SUMMARY ?? '') ||
    /--summarize(?![= ]false)|TURBO_RUN_SUMMARY=(true|1)/.test(scripts),
};

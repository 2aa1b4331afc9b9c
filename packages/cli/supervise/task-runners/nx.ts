/** Nx, which also runs Lerna's tasks, keeps a record of its last run in the folder of its cache. */
import path from 'node:path';
import { readSmallFile } from '../../../../shared/process/files.js';
import { requireOfRunner, type TaskRunner } from './task-runner.js';

interface LastRun {
  readonly run: { readonly startTime: string };
  readonly tasks: readonly { readonly taskId: string; readonly cacheStatus: string }[];
}

function readLastRun(script: string | undefined): LastRun | undefined {
  // Only Nx can say where that is: it may be in the project, configured, or in the home folder.
  const folders = requireOfRunner('nx/src/utils/cache-directory', script);
  if (!folders) return undefined;
  const file = path.join((folders as { cacheDir: string }).cacheDir, 'run.json');
  const text = readSmallFile(file, Infinity);
  return text ? (JSON.parse(text) as LastRun) : undefined;
}

export const nx: TaskRunner = {
  name: 'Nx',
  programs: ['nx', 'lerna'],
  configs: ['nx.json', 'lerna.json'],

  prepare({ env, script }, { isWhole }) {
    if (!isWhole) env.NX_SKIP_NX_CACHE = 'true';
    const began = Date.now();
    return () => {
      const last = readLastRun(script);
      const tasks = last && Date.parse(last.run.startTime) >= began ? last.tasks : [];
      const hits = tasks.filter(({ cacheStatus }) => cacheStatus.endsWith('-hit'));
      return { replayed: hits.map(({ taskId }) => taskId), records: [] };
    };
  },

  undoneBy: ({ isWhole }) => (isWhole ? undefined : /NX_SKIP_NX_CACHE=(?!true)\S*/),
};

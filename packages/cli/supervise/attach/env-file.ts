/** Node takes `NODE_OPTIONS` from an `--env-file` only if the environment has none, and ours is one. */
import type * as ChildProcess from 'node:child_process';
import { readFileSync } from 'node:fs';
import type * as Util from 'node:util';
import { withoutPreload, withPreload } from '../../../../shared/driver/environment.js';

const FLAG = /^--env-file(?:-if-exists)?(?:=(.*))?$/;

function optionsIn(file: string): string[] {
  try {
    const { parseEnv } = module.require('node:util') as typeof Util;
    const { NODE_OPTIONS } = parseEnv(readFileSync(file, 'utf8')) as NodeJS.ProcessEnv;
    return NODE_OPTIONS ? [NODE_OPTIONS] : [];
  } catch {
    // The file need not exist.
    return [];
  }
}

/** If a file's options were lost, runs this process again with them, and exits as that does. */
export function restoreEnvFileOptions(preload: string): void {
  const { execArgv, env } = process;
  const files = execArgv.flatMap((word, index) => {
    const match = FLAG.exec(word);
    return (match && (match[1] ?? execArgv[index + 1])) ?? [];
  });
  // A channel to the parent, or a worker's place in its process, cannot be handed on.
  if (files.length === 0 || withoutPreload(env.NODE_OPTIONS) !== undefined || process.send) return;
  const lost = files.flatMap(optionsIn).pop();
  if (!lost || !(module.require('node:worker_threads') as { isMainThread: boolean }).isMainThread)
    return;

  const { spawnSync } = module.require('node:child_process') as typeof ChildProcess;
  const { status, signal } = spawnSync(process.execPath, [...execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
    env: { ...env, NODE_OPTIONS: withPreload(lost, preload) },
  });
  if (signal) process.kill(process.pid, signal);
  process.exit(status ?? 1);
}

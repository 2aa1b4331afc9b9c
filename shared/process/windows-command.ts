/** Node starts only programs on Windows, where `npm` and all that it installs are batch files. */
import type { SpawnOptions } from 'node:child_process';
import { statSync } from 'node:fs';
import path from 'node:path';
import { UsageError } from '../model/usage-error.js';

export const RUNNABLE_EXTENSIONS = ['.com', '.exe', '.bat', '.cmd'];

type Invocation = [command: string, args: readonly string[], options: SpawnOptions];

export function systemProgram(name: string): string {
  return path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
}

/** A bare name is looked for on the PATH alone, as on other systems. */
function locate(
  command: string,
  { cwd = '.', env = process.env }: SpawnOptions,
): string | undefined {
  const [, searchPath = ''] = Object.entries(env).find(([name]) => /^path$/i.test(name)) ?? [];
  const folders = /[\\/]/.test(command) ? ['.'] : searchPath.replaceAll('"', '').split(';');
  const isComplete = RUNNABLE_EXTENSIONS.includes(path.extname(command).toLowerCase());
  const names = isComplete ? [command] : RUNNABLE_EXTENSIONS.map((ending) => command + ending);
  return folders
    .filter(Boolean)
    .flatMap((folder) => names.map((name) => path.resolve(String(cwd), folder, name)))
    .find(isFile);
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Within quotes cmd.exe still expands `%NAME%`, so an empty expansion follows each percent sign. */
export function quoteForCmd(word: string): string {
  if (/^[\w./:@\\-]+$/.test(word)) return word;
  if (/[\r\n]/.test(word))
    throw new UsageError('a batch file takes no argument with a line break.');
  const escaped = word.replace(/(\\+)("|$)/g, '$1$1$2').replaceAll('"', '""');
  return `"${escaped.replaceAll('%', '%%cd:~,%')}"`;
}

/** What to give `spawn`. A command that is not found is left for `spawn` to report. */
export function windowsInvocation(...[command, args, options]: Invocation): Invocation {
  const file = locate(command, options) ?? command;
  if (!/\.(bat|cmd)$/i.test(file) || !isFile(file)) return [file, args, options];
  const line = [file, ...args].map(quoteForCmd).join(' ');
  return [
    systemProgram('cmd.exe'),
    ['/d', '/e:on', '/v:off', '/s', '/c', `"${line}"`],
    { ...options, windowsVerbatimArguments: true },
  ];
}

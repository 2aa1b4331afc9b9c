/** Keeps the preload where a script sets `NODE_OPTIONS`, and tells the command which scripts ran. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import {
  commandFolderIn,
  preloadFlag,
  withoutPreload,
  withPreload,
} from '../../../../shared/driver/environment.js';
import { connect } from '../../../../shared/driver/messages.js';
import { beforeSpawning, type Spawning } from '../../../../shared/process/spawning.js';

/** Quoted text is matched too, so that an assignment inside it is passed over. */
const SH_ASSIGNMENT = /'[^']*'|"(?:\\.|[^"\\])*"|\\.|(^|[\s;&|(])NODE_OPTIONS=/g;
const CMD_ASSIGNMENT = /(?<=(^"?|[&(])\s*set\s+)NODE_OPTIONS=/gi;
const KEEPS_OPTIONS = /[$%]\{?NODE_OPTIONS/;

function inShell(line: string, flag: string): string {
  const quoted = `'${flag.replace(/'/g, `'\\''`)} '`;
  return line.replace(SH_ASSIGNMENT, (text, before?: string) =>
    before === undefined ? text : text + quoted,
  );
}

/** The same command, in which what a shell or `env` assigns to `NODE_OPTIONS` has the preload. */
export function keepingPreload(words: readonly string[], preload: string): string[] {
  const program = path.basename(words[0] ?? '').toLowerCase();
  const flag = preloadFlag(preload);
  return words.map((word, index) => {
    if (KEEPS_OPTIONS.test(word) || word.includes(path.basename(preload))) return word;
    if (program === 'env') return word.replace(/^NODE_OPTIONS=/, (name) => `${name}${flag} `);
    if (!/^(-\w*c|\/c)$/.test(words[index - 1] === '--' ? '-c' : (words[index - 1] ?? '')))
      return word;
    if (/^cmd(\.exe)?$/.test(program)) return word.replace(CMD_ASSIGNMENT, (x) => `${x}${flag} `);
    return /^(ba|da|z|k|a)?sh(\.exe)?$/.test(program) ? inShell(word, flag) : word;
  });
}

/** A package manager names the script in the environment of its shell. */
function newScriptIn({ env, cwd }: Spawning): { name: string; directory: string } | undefined {
  const { npm_lifecycle_event: name, npm_package_name: owner } = env;
  const isInherited =
    name === process.env.npm_lifecycle_event &&
    owner === process.env.npm_package_name &&
    env.npm_package_json === process.env.npm_package_json;
  if (!name || isInherited) return undefined;
  const line = env.npm_lifecycle_script ?? '';
  const isTest =
    /^(test|e2e)\b/.test(name) && !/^(true|exit 0|echo [^&|;]*(&& exit 0)?)$/.test(line);
  return isTest ? { name, directory: path.resolve(cwd ?? '') } : undefined;
}

export function followScripts(folder: string, preload: string): void {
  beforeSpawning((child) => {
    const { env } = child;
    if (commandFolderIn(env) !== folder || !existsSync(folder)) return;
    // As cross-env and Yarn's own shell set it.
    if (env.NODE_OPTIONS && withoutPreload(env.NODE_OPTIONS) === env.NODE_OPTIONS) {
      env.NODE_OPTIONS = withPreload(env.NODE_OPTIONS, preload);
    }
    child.args = keepingPreload(child.args, preload);
    const script = newScriptIn(child);
    if (script) connect(folder)([{ type: 'script', ...script }]);
  });
}

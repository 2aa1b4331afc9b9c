/**
 * How a process anywhere below a run command finds it. One variable names the command's folder, and
 * `NODE_OPTIONS` has the preload. Its text is the same in every run, since task runners may hash it.
 */
type Environment = NodeJS.ProcessEnv;

export const FOLDER_VARIABLE = 'TESTWIRE_RUN';
/** Turborepo's strict mode passes on only the variables that it knows, and every version knows this prefix. */
const THROUGH_TURBO = `VSCODE_${FOLDER_VARIABLE}`;

export const PRELOAD_FILE = 'cli-preload.cjs';
/** From any copy of this package, and also after a tool has written the flags anew. */
const PRELOAD_FLAG = /(^| )--require[ =]("[^"]*cli-preload\.cjs"|\S*cli-preload\.cjs)( ?)/g;

export function commandFolderIn(env: Environment): string | undefined {
  return env[FOLDER_VARIABLE] || (env.TURBO_HASH && env[THROUGH_TURBO]) || undefined;
}

export function preloadFlag(file: string): string {
  const portable = process.platform === 'win32' ? file.replace(/\\/g, '/') : file;
  return `--require "${portable.replace(/["\\]/g, '\\$&')}"`;
}

/** The value that `NODE_OPTIONS` would have without us. */
export function withoutPreload(nodeOptions: string | undefined): string | undefined {
  const rest = nodeOptions?.replace(PRELOAD_FLAG, (_, before, _file, after: string) =>
    before ? after : '',
  );
  return rest === '' && nodeOptions?.startsWith('--') ? undefined : rest;
}

/** Ours comes last, since Yarn's preload has to teach Node where the frameworks are. */
export function withPreload(nodeOptions: string | undefined, file: string): string {
  const others = withoutPreload(nodeOptions);
  return others === undefined ? preloadFlag(file) : `${others} ${preloadFlag(file)}`;
}

function assign(env: Environment, values: Environment): Environment {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) Reflect.deleteProperty(env, name);
    else env[name] = value;
  }
  return env;
}

/** Makes `env` lead to the command with this folder, and with `preload` attach to it. */
export function announceCommand(env: Environment, folder: string, preload?: string): Environment {
  const { NODE_OPTIONS: given } = env;
  const NODE_OPTIONS = preload ? withPreload(given, preload) : withoutPreload(given);
  return assign(env, { [FOLDER_VARIABLE]: folder, [THROUGH_TURBO]: folder, NODE_OPTIONS });
}

/** Makes `env` what it would be without the command. */
export function concealCommand(env: Environment): void {
  const NODE_OPTIONS = withoutPreload(env.NODE_OPTIONS);
  assign(env, { [FOLDER_VARIABLE]: undefined, [THROUGH_TURBO]: undefined, NODE_OPTIONS });
}

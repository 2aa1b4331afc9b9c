/** Sees the children that this process starts, without loading or changing `node:child_process`. */
import { subscribe } from 'node:diagnostics_channel';

export interface Spawning {
  /** With the program's name first. */
  args: string[];
  readonly cwd: string | undefined;
  readonly env: NodeJS.ProcessEnv;
}

interface SpawnOptions extends Omit<Spawning, 'env'> {
  envPairs?: string[];
}

interface NewChild {
  spawn(options: SpawnOptions): unknown;
}

function splitPair(pair: string): [string, string] {
  // On Windows a name may start with "=".
  const at = pair.indexOf('=', 1);
  return [pair.slice(0, at), pair.slice(at + 1)];
}

/** `prepare` may change the arguments and the environment. `spawnSync` goes unseen. */
export function beforeSpawning(prepare: (child: Spawning) => void): void {
  subscribe('child_process', (message) => {
    const { process: child } = message as { process: NewChild };
    const spawn = child.spawn.bind(child);
    child.spawn = (options) => {
      Reflect.deleteProperty(child, 'spawn');
      if (!options.envPairs) return spawn(options);
      const env = Object.fromEntries(options.envPairs.map(splitPair));
      const spawning: Spawning = { args: options.args, cwd: options.cwd, env };
      prepare(spawning);
      const envPairs = Object.entries(env).map((pair) => pair.join('='));
      return spawn({ ...options, args: spawning.args, envPairs });
    };
  });
}

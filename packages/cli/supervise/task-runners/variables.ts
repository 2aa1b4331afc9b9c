/** The variables that are set for a task runner are no business of the tests below it. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

type Environment = NodeJS.ProcessEnv;

const fileIn = (folder: string): string => `${folder}/variables.json`;

export function noteChanges(folder: string, before: Environment, after: Environment): void {
  const names = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  if (names.length === 0) return;
  writeFileSync(fileIn(folder), JSON.stringify(names.map((name) => [name, before[name]])));
}

export function undoChanges(folder: string, env: Environment): void {
  if (!existsSync(fileIn(folder))) return;
  const changes = JSON.parse(readFileSync(fileIn(folder), 'utf8')) as [string, string | null][];
  for (const [name, value] of changes) {
    if (value === null) Reflect.deleteProperty(env, name);
    else env[name] = value;
  }
}

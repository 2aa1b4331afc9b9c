/**
 * Every Node process below a run command loads this first. It must stay small, and must work when
 * the command is long gone, as in a daemon. Only a process that starts a framework loads any more.
 */
import { existsSync, realpathSync } from 'node:fs';
import Module from 'node:module';
import { isAbsolute } from 'node:path';
import { commandFolderIn } from '../../../../shared/driver/environment.js';
import { GREETING_FILE } from '../../../../shared/driver/messages.js';
import type * as TaskRunner from '../task-runners/task-runner-process.entry.js';
import { undoChanges } from '../task-runners/variables.js';
import type * as Attach from './attach.entry.js';
import { restoreEnvFileOptions } from './env-file.js';
import { followScripts } from './scripts.js';
import { SIGNS, TASK_RUNNER, type Sign } from './signs.js';

const withSlashes = (file: string): string => file.replace(/\\/g, '/');

function attach({ framework }: Sign, file: string, ownsProcess: boolean): void {
  if (!process.features.require_module) {
    const reason = `cannot attach to ${framework} under Node ${process.version}, which is too old`;
    process.stderr.write(`testwire: ${reason}\n`);
    return;
  }
  (module.require('./cli-attach.mjs') as typeof Attach).attach(framework, file, ownsProcess);
}

function prepareTaskRunner(script: string, folder: string): void {
  const [, name] = TASK_RUNNER.exec(withSlashes(script)) ?? [];
  if (!name || !process.features.require_module) return;
  const entry = module.require('./cli-task-runner-process.mjs') as typeof TaskRunner;
  entry.prepareThisProcess(name, script, folder);
}

function mainScript(): string {
  try {
    // With the extension that `node node_modules/jest/bin/jest` leaves out.
    const [, script = ''] = process.argv;
    return isAbsolute(script) ? realpathSync(require.resolve(script)) : '';
  } catch {
    return '';
  }
}

/** Node 20 has no cheaper way to hear of a module. */
function watchModules(signs: readonly Sign[], ownsProcess: boolean): void {
  const prototype = Module.prototype as unknown as { load: (file: string) => void };
  const { load } = prototype;
  prototype.load = function (file) {
    load.call(this, file);
    const name = withSlashes(file);
    const sign = signs.find((x) => x.module?.test(name));
    if (sign) attach(sign, file, ownsProcess);
  };
}

const folder = commandFolderIn(process.env);
if (folder && existsSync(`${folder}/${GREETING_FILE}`)) {
  restoreEnvFileOptions(__filename);
  const script = mainScript();
  const own = SIGNS.find((sign) => sign.isCommand(withSlashes(script)));
  if (!own) {
    watchModules(SIGNS, false);
    followScripts(folder, __filename);
    prepareTaskRunner(script, folder);
  } else {
    undoChanges(folder, process.env);
    if (own.waitsForModule) watchModules([own], true);
    else attach(own, script, true);
  }
}

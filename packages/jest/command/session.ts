/** Jest loads our reporter and sequencer by their paths, so the driver leaves their state here. */
import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import type { CommandContext, SelectingRun, Task } from '../../../shared/driver/index.js';
import type { Options } from '../../../shared/index.js';
import type { Installation } from '../protocol.js';
import { setupOf } from '../reporter/options.js';
import { watchThresholds } from '../reporter/run-failure.js';

export interface Sequencer {
  sort(tests: Test[]): Test[] | Promise<Test[]>;
}

interface SessionSetup {
  readonly context: CommandContext;
  readonly jest: Installation;
  readonly task: Task;
  readonly config: Config.GlobalConfig;
  readonly options: Options | undefined;
}

export class Session {
  readonly jest: Installation;
  readonly task: Task;
  readonly root: string;
  /** A custom runner, such as a linter's, would run its files during a listing. */
  readonly refusesOtherRunners: boolean;
  /** Open from the start, so that it hears of a global setup that fails. */
  run: SelectingRun;
  projects: Config.ProjectConfig[] = [];
  /** The project's own. */
  Sequencer!: new (options: unknown) => Sequencer;
  /** Set by our sequencer: the suite has files, even if the selection has none of them. */
  hasFiles = false;
  readonly #startRun: () => SelectingRun;
  #rounds = 0;

  constructor({ context, jest, task, config, options }: SessionSetup) {
    this.jest = jest;
    this.task = task;
    this.refusesOtherRunners = task.mode === 'list' && !context.isDirect;
    this.root = config.rootDir;
    this.#startRun = () => {
      const run = context.startRun({
        ...setupOf(config, options),
        testsShareProcess: true,
        watching: config.watch || config.watchAll,
        embedded: !context.ownsProcess,
      });
      watchThresholds(run, config, jest);
      return run;
    };
    this.run = this.#startRun();
  }

  /** In watch mode, Jest makes a reporter for each round. */
  nextRound(): SelectingRun {
    if (this.#rounds++ > 0) this.run = this.#startRun();
    return this.run;
  }
}

let current: Session | undefined;

export function beginSession(session: Session): void {
  current = session;
}

export function currentSession(): Session {
  if (!current) throw new Error('This module is only for the testwire command.');
  return current;
}

/** Opens the runs of one process, for the named reporter and for the attached one alike. */
import path from 'node:path';
import { refuse, type SelectingRun, type Task } from '../../shared/driver/index.js';
import type { RunSetup } from '../../shared/index.js';
import { hasPrivateApi, processSecrets } from '../../shared/toolkit.js';
import type { Data } from './events.js';
import type { Flags } from './flags.js';
import { chooseFiles } from './internals.js';
import { Translator } from './translator.js';

const NODE = { name: 'Node', version: process.versions.node };

function whyNotPossible(mode: Task['mode'], flags: Flags): string | undefined {
  if (mode === 'run') return undefined;
  if (mode === 'list') {
    return 'node --test cannot list its tests, since it finds subtests only by running their parents.';
  }
  if (flags.watching) return 'node --test cannot split or select in watch mode.';
  if (!flags.testsShareProcess) return undefined;
  return "Node's test runner can split or select only with --test, and a process for each file.";
}

export class Reporter {
  readonly #startRound: () => Translator;
  #translator: Translator;
  #hasYetToChoose: boolean;

  constructor(flags: Flags, task: Task | undefined, startRun: (setup: RunSetup) => SelectingRun) {
    const { mode = 'run' } = task ?? {};
    const reason = whyNotPossible(mode, flags);
    if (reason) refuse(reason);

    const { shard, shardCount, testsShareProcess, watching } = flags;
    const setup: RunSetup = {
      framework: 'node',
      root: process.cwd(),
      optionsFromEnvironment: true,
      timesFiles: true,
      retryUnit: 'file',
      shard,
      shardCount,
      testsShareProcess,
      watching,
    };
    this.#startRound = () => new Translator(startRun(setup), flags);
    this.#translator = this.#startRound();
    this.#hasYetToChoose = mode === 'select';
    if (this.#hasYetToChoose) chooseFiles((files) => this.#choose(files));
  }

  hear(type: string, data: Data): void {
    if (type === 'test:stdout' || type === 'test:stderr') processSecrets().overhear(data.message);
    if (type === 'test:enqueue') {
      hasPrivateApi(!this.#hasYetToChoose, NODE, 'the class FileTest', 'every file runs');
      // In watch mode the events never end, and each round of them is a run.
      if (this.#translator.hasEnded) this.#translator = this.#startRound();
    }
    this.#translator.hear(type, data);
  }

  end(): void {
    this.#translator.end();
  }

  #choose(files: readonly string[]): string[] {
    const { run } = this.#translator;
    const placeOf = (name: string): { file: string } => ({
      file: run.relativePath(path.resolve(name)),
    });
    this.#hasYetToChoose = false;
    run.expectFiles(files.map(placeOf));
    return files.filter((name) => run.wantsFile(placeOf(name)));
  }
}

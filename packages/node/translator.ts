/** Follows the files of a run, and gives each event to the file that it came from. */
import path from 'node:path';
import { setImmediate } from 'node:timers';
import type { SelectingRun } from '../../shared/driver/index.js';
import type { SuiteCheck } from '../../shared/index.js';
import { COVERAGE_CHECK } from '../../shared/toolkit.js';
import { isOfWholeFile, type Data } from './events.js';
import type { Flags } from './flags.js';
import { TestFile } from './test-file.js';

/** Node runs each file as a test that is named after it. */
const isWholeFile = (data: Data): boolean =>
  !!data.name && isOfWholeFile(data) && (!data.file || path.resolve(data.name) === data.file);

export class Translator {
  hasEnded = false;
  /** Files run side by side, but Node tells of their tests one file after another, in this order. */
  #files: TestFile[] = [];
  #latest: TestFile | undefined;
  #willSave = false;
  /** The files that Node has queued, and not yet started. */
  readonly #waiting = new Set<string>();
  readonly #coverage: SuiteCheck | undefined;

  constructor(
    readonly run: SelectingRun,
    readonly flags: Flags,
  ) {
    this.#coverage = flags.hasThresholds ? run.check(COVERAGE_CHECK) : undefined;
  }

  hear(type: string, data: Data): void {
    this.#saveAtNextPause();
    const isOfRun = !data.file || (this.flags.testsShareProcess && isOfWholeFile(data));
    if (type === 'test:diagnostic' && isOfRun) {
      this.#hearRemark(data);
    } else if (type === 'test:coverage') {
      if (this.#waiting.size === 0) this.#coverage?.pass();
    } else if (type === 'test:summary' && !data.file) {
      this.end();
    } else if (isWholeFile(data)) {
      this.#hearOfWholeFile(type, data);
    } else if (data.file) {
      this.#sourceOf(type, data.entryFile ?? data.file, data)?.hear(type, data);
    }
  }

  end(): void {
    if (this.hasEnded) return;
    const { run } = this;
    for (const file of this.#files.splice(0)) file.end();
    run.expectFiles([...this.#waiting].map((name) => ({ file: run.relativePath(name) })));
    run.end({ stoppedEarly: this.#waiting.size > 0 });
    this.hasEnded = true;
  }

  #hearRemark(data: Data): void {
    const { message, file } = data;
    if (this.#coverage && message.includes('coverage does not meet threshold')) {
      this.#coverage.fail(message);
      return;
    }
    // On Node 20, this may be an error that came after its test.
    this.#files[0]?.hear('test:diagnostic', data);
    if (/^(Error|Warning): /.test(message)) this.run.suspect(message);
    // Node 20 has no summary, and with --test-force-exit does not wait for us to read past the totals.
    if (!file && !this.#coverage && /^tests \d+$/.test(message)) this.end();
  }

  #saveAtNextPause(): void {
    if (this.#willSave) return;
    this.#willSave = true;
    setImmediate(() => {
      this.#willSave = false;
      for (const file of this.#files) file.save();
    });
  }

  #hearOfWholeFile(type: string, { name, details }: Data): void {
    if (type === 'test:enqueue') this.#waiting.add(path.resolve(name));
    // Node 20 also tells of the turn of a file that we have left out.
    if (type === 'test:dequeue' && !this.#waiting.delete(path.resolve(name))) return;
    const file = type === 'test:dequeue' ? this.#begin(name) : this.#named(name);
    if (file && type === 'test:complete') file.exit = details;
    if (file?.exit && (file.hasHadTurn || type === 'test:start')) this.#endUpTo(file);
  }

  #sourceOf(type: string, name: string, { nesting, entryFile }: Data): TestFile | undefined {
    const named = this.#named(name);
    if (entryFile !== undefined || /^test:(stdout|stderr|summary)/.test(type)) return named;
    if (this.flags.testsShareProcess && nesting === 0) this.#latest = named ?? this.#begin(name);
    if (this.flags.testsShareProcess) return this.#latest;
    // Before Node 24, a test that a helper declares does not name its file, so turns decide.
    const [first] = this.#files;
    const mayBeOver = type === 'test:enqueue' && nesting === 0 && first?.exit && first.hasHadTurn;
    if (mayBeOver && (named ? named !== first : !first.unreported.length)) this.#endUpTo(first);
    return this.#files[0];
  }

  #named(name: string): TestFile | undefined {
    return this.#files.find(({ absolute }) => absolute === path.resolve(name));
  }

  #begin(name: string): TestFile {
    const busy = this.#files.filter(({ exit }) => !exit).map(({ lane }) => lane);
    let lane = 0;
    while (!this.flags.testsShareProcess && busy.includes(lane)) lane++;
    const file = new TestFile(this.run, path.resolve(name), lane, this.flags);
    this.#files.push(file);
    return file;
  }

  #endUpTo(last: TestFile): void {
    const over = this.#files.slice(0, this.#files.indexOf(last) + 1).filter(({ exit }) => exit);
    this.#files = this.#files.filter((file) => !over.includes(file));
    for (const file of over) file.end();
  }
}

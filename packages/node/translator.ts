/** Follows the files of a run, and gives each event to the file that it came from. */
import path from 'node:path';
import { setImmediate } from 'node:timers';
import type { Run } from '../../shared/index.js';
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

  constructor(
    readonly run: Run,
    readonly flags: Flags,
  ) {}

  hear(type: string, data: Data): void {
    this.#saveAtNextPause();
    const isOfRun = !data.file || (this.flags.testsShareProcess && isOfWholeFile(data));
    if (type === 'test:diagnostic' && isOfRun) {
      // A missed coverage threshold, or on Node 20 an error that came after its test.
      this.#files[0]?.hear(type, data);
      if (/^(Error|Warning): /.test(data.message)) this.run.suspect(data.message);
      // The totals. With --test-force-exit, Node 20 does not wait for us to read on.
      if (!data.file && /^tests \d+$/.test(data.message)) this.end();
    } else if (isWholeFile(data)) {
      this.#hearOfWholeFile(type, data);
    } else if (data.file) {
      this.#sourceOf(type, data.entryFile ?? data.file, data)?.hear(type, data);
    }
  }

  end(): void {
    for (const file of this.#files.splice(0)) file.end();
    this.run.end();
    this.hasEnded = true;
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

/** Where the results of a run command go: its reports, the log, and a `testwire run` above it. */
import { fstatSync } from 'node:fs';
import path from 'node:path';
import { isatty } from 'node:tty';
import type { Send } from '../../../shared/driver/messages.js';
import type { CommandContext } from '../../../shared/driver/context.js';
import { sinkFor } from '../../../shared/driver/request.js';
import type { Sink, TestResult } from '../../../shared/model/events.js';
import { resolveOutput } from '../../../shared/options/settings.js';
import { isAppendOnly, STDOUT, warn } from '../../../shared/process/files.js';
import { warnOfUnknownIds, type UnknownIds } from '../../../shared/run/ids/selection.js';
import { Multiplexer } from '../../../shared/run/multiplexer.js';
import { openDestination } from '../../../shared/sinks/destination.js';
import { asSoleWriter } from '../../../shared/sinks/sole-writer.js';
import type { RunFlags } from '../supervise/request.js';
import { formatOfFile, openLiveReport, type Format } from '../../views/formats.js';
import { Listing } from './listing.js';
import { Restartable } from './restartable.js';
import { RunLog } from './run-log.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { wrongValue } from './run-values.js';
import { openGithubJob } from '../../views/github-job.js';

const FILE_TYPE = 0o170000;
const FIFO = 0o010000;

/** `isFIFO()` is always false on Windows, though the mode says what it is. */
function stdoutIsPiped(): boolean {
  try {
    const stdout = fstatSync(STDOUT);
    return (stdout.mode & FILE_TYPE) === FIFO || stdout.isSocket();
  } catch {
    return false;
  }
}

function warnOfExtension(format: Format, target: string): void {
  const suggested = formatOfFile(target);
  const isSubunit = format === 'subunit1' && path.extname(target) === '.subunit';
  if (!suggested || suggested === format || isSubunit) return;
  const name = path.basename(target);
  warn(`${name} will hold ${format}, though its name suggests "--format ${suggested}"`);
}

interface Report {
  /** A path, or `-` for stdout. */
  readonly target: string;
  readonly format: Format;
}

export class RunOutputs {
  /** A path, or `-` for stdout. */
  readonly target: string;
  /** testr and Bryton runners read the verdict from the results, and take a status for a crash. */
  readonly isJudged: boolean;
  /** subunit goes to stdout only because no flag says otherwise. */
  readonly isUnaskedStream: boolean;
  /** The files that have been opened. */
  readonly written: string[] = [];
  /** Something could not be written. */
  broken = false;
  readonly sink = new Multiplexer((message) => {
    warn(message);
    this.broken = true;
  });

  readonly #flags: RunFlags;
  readonly #format: Format;
  readonly #parent: CommandContext | undefined;
  /** Below `testwire run`, a report of its own is written only if the flags ask for one. */
  #reports: Report[];
  readonly #restartables: Restartable[] = [];
  #sendUp: Send | undefined;
  #log: RunLog | undefined;
  #listing = false;

  /** `shard` fills in `{shard}`. */
  constructor(flags: RunFlags, shard: number | undefined, parent: CommandContext | undefined) {
    const { out, format, report = [], github } = flags;
    const resolve = (file: string): string =>
      resolveOutput(file, { root: process.cwd(), shard }) || '-';
    this.target = resolve(out ?? '-');
    const isForPeople = this.target === '-' && (isatty(STDOUT) || report.length > 0 || github);
    this.#flags = flags;
    this.#format = format ?? (isForPeople ? 'text' : 'subunit');
    this.#parent = parent;
    const isStream = this.target === '-' && /^(subunit|bryton)/.test(this.#format);
    this.isJudged = !parent && isStream && stdoutIsPiped();
    this.isUnaskedStream = !parent && isStream && format === undefined;

    const hasOwn = !parent || (out ?? format) !== undefined;
    const more = [...new Set(report.map(resolve))].flatMap((target) => {
      const named = formatOfFile(target);
      return named && target !== this.target ? { target, format: named } : [];
    });
    this.#reports = parent?.request.listing
      ? []
      : [...(hasOwn ? [{ target: this.target, format: this.#format }] : []), ...more];
  }

  /** testr adds lanes of its own to a stream that it reads. */
  get wantsLanes(): boolean {
    return this.target !== '-' || !this.#format.startsWith('subunit');
  }

  /** Throws for a `--report` that cannot be written as it asks. */
  check(): void {
    for (const file of this.#flags.report ?? []) {
      const format = formatOfFile(file);
      if (!format) {
        throw wrongValue(
          '--report',
          'a file that ends in .xml, .html, .md, .subunit or .json',
          file,
        );
      }
      if (path.resolve(file) === this.target && format !== this.#format) {
        throw new UsageError(`--out and --report both name ${file}, for different formats.`);
      }
    }
  }

  /** Leaves these files as they are. */
  spare(isSpared: (target: string) => boolean): void {
    this.#reports = this.#reports.filter(({ target }) => target === '-' || !isSpared(target));
  }

  open(name: string, unfinished: TestResult, listing: boolean): void {
    const open = (label: string, sink: () => Sink): void =>
      this.sink.open({ target: label, open: sink }, unfinished);
    this.#listing = listing;

    const parent = this.#parent;
    if (parent) {
      open('the testwire command', () => {
        const send = (this.#sendUp = parent.connect());
        send([{ type: 'opened', framework: name, pid: process.pid, unfinished }]);
        return sinkFor(send);
      });
    }
    if (listing) {
      const { target } = this;
      if (this.#reports[0]?.target !== target) return;
      open(target, () => new Listing(this.#format, openDestination(target)));
      return;
    }

    const isShown = this.target === '-' && this.#format === 'text';
    // GitHub reads stderr too, and a report on stdout has no room for annotations.
    if (this.#flags.github) open('GitHub', () => openGithubJob(this.target === '-' && !isShown));
    for (const { target, format } of this.#reports) {
      warnOfExtension(format, target);
      open(target, () =>
        asSoleWriter(target, (file) => {
          if (file !== '-') this.written.push(file);
          return this.#restartable(() => openLiveReport(format, file, unfinished));
        }),
      );
    }
    if (parent ?? (isShown || this.isJudged)) return;
    open('stderr', () => this.#restartable(() => (this.#log = new RunLog())));
  }

  /** How to begin every output again. Nothing where one is a stream, which can take nothing back. */
  get restart(): (() => void) | undefined {
    const isStream = ({ target, format }: Report): boolean =>
      format !== 'text' && (target === '-' || isAppendOnly(target));
    if (this.broken || this.#parent || this.#flags.github) return undefined;
    if (this.#reports.some(isStream)) return undefined;
    return () => this.#restartables.forEach((output) => output.restart());
  }

  #restartable(open: () => Sink): Sink {
    const output = new Restartable(open);
    this.#restartables.push(output);
    return output;
  }

  /** Takes what the child prints. */
  overhear(output: Buffer): void {
    this.#log?.overhear(output);
  }

  /** With `idsFromAbove`, it is for the `testwire run` above to say which ids nobody knew. */
  end(refusal: string | undefined, unknown: UnknownIds | undefined, idsFromAbove: boolean): void {
    if (unknown && idsFromAbove) this.#sendUp?.([{ type: 'unknown', ...unknown }]);
    else if (unknown) warnOfUnknownIds(unknown);
    if (refusal !== undefined) this.#sendUp?.([{ type: 'refused', reason: refusal }]);
    this.sink.end();

    const isSaid = this.#listing || (this.#parent ?? this.#log) !== undefined;
    if (refusal !== undefined && !isSaid) warn(refusal);
    if (this.#parent || this.broken || this.written.length === 0) return;
    const names = this.written.map((file) => {
      const relative = path.relative('.', file);
      return relative.startsWith('..') ? file : relative;
    });
    warn(`the ${names.length > 1 ? 'reports are' : 'report is'} in ${names.join(', ')}`);
  }
}

/** Where the results of a run command go: its report, the log, and a `testwire run` above it. */
import { fstatSync } from 'node:fs';
import path from 'node:path';
import { isatty } from 'node:tty';
import type { Send } from '../../../shared/driver/messages.js';
import type { CommandContext } from '../../../shared/driver/context.js';
import { sinkFor } from '../../../shared/driver/request.js';
import type { Sink, TestResult } from '../../../shared/model/events.js';
import { resolveOutput } from '../../../shared/options/settings.js';
import { STDOUT, warn } from '../../../shared/process/files.js';
import { warnOfUnknownIds, type UnknownIds } from '../../../shared/run/ids/selection.js';
import { Multiplexer } from '../../../shared/run/multiplexer.js';
import { openDestination } from '../../../shared/sinks/destination.js';
import { asSoleWriter } from '../../../shared/sinks/sole-writer.js';
import { WRAPPER, type RunFlags } from '../supervise/request.js';
import { formatOfFile, openLiveReport, type Format } from '../../views/formats.js';
import { Listing } from './listing.js';
import { RunLog } from './run-log.js';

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

export class RunOutputs {
  /** A path, or `-` for stdout. */
  readonly target: string;
  /** testr and Bryton runners read the verdict from the results, and take a status for a crash. */
  readonly isJudged: boolean;
  /** Something could not be written. */
  broken = false;
  readonly sink = new Multiplexer((message) => {
    warn(message);
    this.broken = true;
  });

  readonly #format: Format;
  readonly #parent: CommandContext | undefined;
  /** Below `testwire run`, a report of its own is written only if the flags ask for one. */
  readonly #hasReport: boolean;
  #sendUp: Send | undefined;
  #log: RunLog | undefined;
  #written: string | undefined;
  #listing = false;

  /** `shard` fills in `{shard}`. */
  constructor(
    { out, format }: RunFlags,
    shard: number | undefined,
    parent: CommandContext | undefined,
  ) {
    this.target = resolveOutput(out ?? '-', { root: process.cwd(), shard }) || '-';
    this.#format = format ?? (this.target === '-' && isatty(STDOUT) ? 'text' : 'subunit');
    this.#parent = parent;
    this.#hasReport =
      !parent || (!parent.assignmentOf(WRAPPER).request.listing && (out ?? format) !== undefined);
    const isStream = this.target === '-' && /^(subunit|bryton)/.test(this.#format);
    this.isJudged = !parent && isStream && stdoutIsPiped();
  }

  /** testr adds lanes of its own to a stream that it reads. */
  get wantsLanes(): boolean {
    return this.target !== '-' || !this.#format.startsWith('subunit');
  }

  open(name: string, unfinished: TestResult, listing: boolean): void {
    const { target } = this;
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
    if (!this.#hasReport) return;
    if (listing) {
      open(target, () => new Listing(this.#format, openDestination(target)));
      return;
    }

    warnOfExtension(this.#format, target);
    open(target, () =>
      asSoleWriter(target, (file) => {
        this.#written = file;
        return openLiveReport(this.#format, file, unfinished);
      }),
    );
    const isShown = target === '-' && this.#format === 'text';
    if (parent ?? (isShown || this.isJudged)) return;
    open('stderr', () => (this.#log = new RunLog()));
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
    if (!this.#log || this.broken || !this.#written || this.#written === '-') return;
    const relative = path.relative('.', this.#written);
    warn(`the report is in ${relative.startsWith('..') ? this.#written : relative}`);
  }
}

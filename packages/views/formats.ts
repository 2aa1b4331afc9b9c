/** Every format that results can be written in, for `convert` and the run commands alike. */
import path from 'node:path';
import type { Sink, TestResult } from '../../shared/model/events.js';
import { isAppendOnly } from '../../shared/process/files.js';
import { BrytonReport } from '../../shared/sinks/bryton-report.js';
import { openDestination } from '../../shared/sinks/destination.js';
import { SubunitFile } from '../../shared/sinks/subunit-file.js';
import { SubunitStream } from '../../shared/sinks/subunit-stream.js';
import { DocumentFile } from './document-file.js';
import { GithubAnnotations } from './github.js';
import { HtmlReport } from './html/report.js';
import { JunitReport } from './junit/report.js';
import { MarkdownSummary } from './markdown/summary.js';
import { StackvizReport } from './stackviz/report.js';
import { Subunit1File, Subunit1Stream } from './subunit1.js';
import { openScreen } from './terminal/screen.js';
import { ShowView } from './terminal/show.js';

type Command = 'run' | 'convert';

interface FormatEntry {
  readonly extensions: readonly string[];
  /** The one command that offers it, unless both do. */
  readonly only?: Command;
  /** `file` is a path, or `-` for stdout. It is whole only after `end`. `title` heads a page. */
  readonly open: (file: string, title: string) => Sink;
  /** Opens a file that holds `unfinished` until the run ends. By default it is a `DocumentFile`. */
  readonly openLive?: (file: string, unfinished: TestResult) => Sink;
}

function openBryton(file: string, unfinished?: TestResult): Sink {
  return new BrytonReport(file, {
    buildId: process.env.TESTWIRE_BUILD_ID || undefined,
    unfinished,
  });
}

function openText(file: string): Sink {
  return new ShowView(openScreen(file));
}

const FORMATS = {
  subunit: {
    extensions: ['.subunit', '.subunit2'],
    open: (file) => new SubunitStream(openDestination(file)),
    openLive: (file, unfinished) => new SubunitFile(file, unfinished),
  },
  subunit1: {
    extensions: ['.subunit1'],
    open: (file) => new Subunit1Stream(openDestination(file)),
    openLive: (file, unfinished) => new Subunit1File(file, unfinished),
  },
  bryton: {
    extensions: ['.json', '.bryton'],
    open: (file) => openBryton(file),
    openLive: openBryton,
  },
  text: { extensions: [], only: 'run', open: openText, openLive: openText },
  junit: { extensions: ['.xml'], open: (file) => new JunitReport(openDestination(file)) },
  html: {
    extensions: ['.html', '.htm'],
    open: (file, title) =>
      new HtmlReport(openDestination(file), { title, folder: path.dirname(file) }),
  },
  markdown: {
    extensions: ['.md', '.markdown'],
    open: (file) => new MarkdownSummary(openDestination(file)),
  },
  github: {
    extensions: [],
    only: 'convert',
    open: (file) => new GithubAnnotations(openDestination(file)),
  },
  stackviz: {
    extensions: [],
    only: 'convert',
    open: (file) => new StackvizReport(openDestination(file)),
  },
} satisfies Record<string, FormatEntry>;

export type Format = keyof typeof FORMATS;

const NAMES = Object.keys(FORMATS) as Format[];
const entryOf = (format: Format): FormatEntry => FORMATS[format];

export function formatsOf(command: Command): Format[] {
  return NAMES.filter((format) => (entryOf(format).only ?? command) === command);
}

/** The format that a file's extension stands for, if any. */
export function formatOfFile(file: string): Format | undefined {
  const extension = path.extname(file).toLowerCase();
  return NAMES.find((format) => entryOf(format).extensions.includes(extension));
}

/** For results that are all there already. */
export function openReport(format: Format, file: string, title: string): Sink {
  return entryOf(format).open(file, title);
}

/** For a run in progress, whose file has to fail until it ends. */
export function openLiveReport(format: Format, file: string, unfinished: TestResult): Sink {
  const { open, openLive } = entryOf(format);
  if (file === '-' || isAppendOnly(file)) return open(file, 'Tests');
  return openLive?.(file, unfinished) ?? new DocumentFile(open, file, unfinished);
}

/** The formats that results can be written in, for `convert` and the run commands alike. */
import path from 'node:path';
import type { Sink } from '../../../shared/model/events.js';
import { BrytonReport } from '../../../shared/sinks/bryton-report.js';
import { openDestination } from '../../../shared/sinks/destination.js';
import { SubunitStream } from '../../../shared/sinks/subunit-stream.js';
import type { Target } from '../output/flags.js';
import { GithubAnnotations } from '../output/github.js';
import { HtmlReport } from '../output/html/report.js';
import { JunitReport } from '../output/junit/report.js';
import { MarkdownSummary } from '../output/markdown.js';
import { Subunit1Stream } from '../output/subunit1.js';

const SINKS: Readonly<Record<Target, (file: string, title: string) => Sink>> = {
  subunit: (file) => new SubunitStream(openDestination(file)),
  subunit1: (file) => new Subunit1Stream(openDestination(file)),
  bryton: (file) => new BrytonReport(file, { buildId: process.env.TESTWIRE_BUILD_ID || undefined }),
  junit: (file) => new JunitReport(openDestination(file)),
  html: (file, title) =>
    new HtmlReport(openDestination(file), { title, folder: path.dirname(file) }),
  markdown: (file) => new MarkdownSummary(openDestination(file)),
  github: (file) => new GithubAnnotations(openDestination(file)),
};

const BY_EXTENSION = new Map<string, Target>([
  ['.subunit', 'subunit'],
  ['.subunit2', 'subunit'],
  ['.subunit1', 'subunit1'],
  ['.json', 'bryton'],
  ['.bryton', 'bryton'],
  ['.xml', 'junit'],
  ['.html', 'html'],
  ['.htm', 'html'],
  ['.md', 'markdown'],
  ['.markdown', 'markdown'],
]);

/**
 * `file` is a path, or `-` for stdout. It is emptied at once, and is whole only after `end`.
 * `title` heads a page.
 */
export function openReport(format: Target, file: string, title: string): Sink {
  return SINKS[format](file, title);
}

/** The format that a file's extension stands for, if any. */
export function formatOfFile(file: string): Target | undefined {
  return BY_EXTENSION.get(path.extname(file).toLowerCase());
}

/** `testwire <framework>`: from flags to a request, and from its results to an exit status. */
import { fstatSync } from 'node:fs';
import path from 'node:path';
import { isatty } from 'node:tty';
import { resolveOutput, resolveSettings } from '../../../shared/options/settings.js';
import { STDOUT, warn } from '../../../shared/process/files.js';
import { runErrorId, unfinishedRun } from '../../../shared/model/unfinished.js';
import { openDestination } from '../../../shared/sinks/destination.js';
import { Multiplexer } from '../../../shared/run/multiplexer.js';
import { COULD_NOT, FAILED, PASSED } from './exit-status.js';
import { openFormat } from './run-output.js';
import type { ChildSpawner } from '../child/spawner.js';
import { readIdList } from '../input/id-list.js';
import { supervise } from '../child/supervise.js';
import { Listing } from './listing.js';
import { ResultCollector } from '../child/collector.js';
import type { Format, Framework, DriverRequest, RunFlags } from '../child/request.js';
import { withoutPythonRunner } from './stestr.js';

function targetOf({ out }: RunFlags, args: readonly string[]): string {
  const shard = Number(/(?:^| )--shard[= ](\d+)\//.exec(args.join(' '))?.[1] ?? 1);
  return resolveOutput(out ?? '-', { root: process.cwd(), shard }) || '-';
}

function requestFor(
  framework: Framework,
  flags: RunFlags,
  args: readonly string[],
  { format, target }: { format: Format; target: string },
): DriverRequest {
  const { tag: tags, slug, separator, ascii, attachments } = flags;
  const normalize = flags.normalize && path.resolve(flags.normalize);
  const outputs = { outputFile: target, brytonFile: false } as const;
  return {
    framework,
    args: withoutPythonRunner(args),
    listing: flags.list ?? false,
    ids: flags.loadList === undefined ? undefined : readIdList(flags.loadList),
    // The flags that were not given are undefined, and JSON leaves them out on the way.
    options: { ...outputs, tags, slug, separator, normalize, ascii, attachments },
    workerTags: target !== '-' || !format.startsWith('subunit'),
  };
}

/** testr and Bryton runners read the verdict from the results, and take a status for a crash. */
function readerJudges(format: Format, target: string): boolean {
  if (target !== '-' || format === 'text') return false;
  const stdout = fstatSync(STDOUT);
  return stdout.isFIFO() || stdout.isSocket();
}

export async function runFramework(
  spawner: ChildSpawner,
  framework: Framework,
  flags: RunFlags,
  args: readonly string[],
): Promise<void> {
  const target = targetOf(flags, args);
  const format = flags.format ?? (target === '-' && isatty(STDOUT) ? 'text' : 'subunit');
  const request = requestFor(framework, flags, args, { format, target });

  const { tags } = resolveSettings({ tags: flags.tag }, { framework, root: '.' }).settings;
  const unfinished = unfinishedRun({
    id: runErrorId(framework),
    tags: request.workerTags ? [...tags, 'worker-0'] : tags,
    start: Date.now(),
  });
  const sink = new Multiplexer((message) => {
    warn(message);
    process.exitCode = COULD_NOT;
  });
  const open = request.listing
    ? () => new Listing(format, openDestination(target))
    : () => openFormat(format, target, unfinished);
  sink.open({ target, open }, unfinished);
  if (request.ids?.length === 0) {
    sink.end();
    return;
  }

  const collector = new ResultCollector(sink, unfinished);
  const exit = await supervise(spawner, request, (messages) => collector.receive(messages));
  collector.finish(exit);
  if (collector.refusal && !request.listing) warn(collector.refusal);

  if (exit.forwarded) process.kill(process.pid, exit.forwarded);
  if (collector.refusal !== undefined || (request.listing && collector.failed))
    process.exitCode = COULD_NOT;
  const showsFailure = flags.exitCode || !readerJudges(format, target);
  process.exitCode ??= collector.failed && showsFailure ? FAILED : PASSED;
}

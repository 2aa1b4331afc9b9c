/** The passes of a run command: one that streams, or several that make one report at the end. */
import type { RunEvent, Sink, TestEvent } from '../../../shared/model/events.js';
import { toAscii } from '../../../shared/model/text.js';
import { interruptedResult, KILLED, WRAPPER } from '../../../shared/model/unfinished.js';
import { warn } from '../../../shared/process/files.js';
import { notesIn } from '../../reports/settle/gaps.js';
import { runPasses, type Pass } from '../../reports/settle/passes.js';
import type { RerunPlan } from '../../reports/settle/unsettled.js';
import type { IdsByRun } from '../supervise/keep-apart.js';
import { runPass, type PassEnding, type PassSetting } from './run-pass.js';
import type { Work } from './run-request.js';

const BATCH_SIZE = 1000;

export type Ending = Omit<PassEnding, 'account'>;

/** Until the last pass no result is final, but a report that is cut off should hold it. */
function asDraft(event: TestEvent): RunEvent[] {
  const { type, test } = event;
  if (type === 'started') return [{ type: 'drafted', test: interruptedResult(test, KILLED) }];
  if (type !== 'finished') return type === 'empty' ? [] : [event];
  const attachments = test.attachments.filter(({ name }) => name === 'traceback');
  return [{ type: 'drafted', test: { ...test, attachments } }];
}

async function runOnce(setting: PassSetting, sink: Sink): Promise<Ending> {
  const ending = await runPass(setting, undefined, sink);
  sink.write(notesIn([ending.account]).map((text) => ({ type: 'note', text })));
  return ending;
}

export async function runAllPasses(setting: PassSetting, work: Work, sink: Sink): Promise<Ending> {
  const { rerun, known, retries = 0, ids } = work;
  if (setting.request.listing || !(rerun ?? known ?? retries)) return runOnce(setting, sink);

  const endings: PassEnding[] = [];
  const idsByRun: IdsByRun = new Map();
  const next = async (plan: RerunPlan | undefined, purpose?: string): Promise<Pass> => {
    if (purpose) warn(`running ${purpose}`);
    const events: RunEvent[] = [];
    const ending = await runPass({ ...setting, restart: undefined, idsByRun }, plan, {
      write(batch) {
        for (const event of batch)
          if (event.type === 'finished' || event.type === 'empty') events.push(event);
        sink.write(batch.flatMap((event) => (event.test ? asDraft(event) : event)));
      },
    });
    endings.push(ending);
    const { exit, account, refusal } = ending;
    events.push({ type: 'account', account });
    return { events, refusal, isStopped: exit?.stopped || exit?.forwarded !== undefined };
  };

  // Whoever named a failure outside tests has to hear that it is gone.
  const asked = new Set((rerun?.request.ids ?? ids ?? []).map(toAscii));
  const { events, failed, refusal } = await runPasses(
    rerun,
    {
      retries,
      known,
      keeps: ({ id }) => asked.has(toAscii(id)),
      remedy: rerun ? 'rerun' : 'run',
      idsByRun: setting.invocation.name === WRAPPER ? idsByRun : undefined,
    },
    next,
  );
  for (let at = 0; at < events.length; at += BATCH_SIZE)
    sink.write(events.slice(at, at + BATCH_SIZE));
  return { failed, refusal, exit: endings.at(-1)?.exit, unknown: endings[0]?.unknown };
}

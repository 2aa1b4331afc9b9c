/** The reporter for `node --test --test-reporter=testwire/node`. */
import { Readable } from 'node:stream';
import { spec } from 'node:test/reporters';
import { startRun, type Run } from '../../shared/index.js';
import type { Data } from './events.js';
import { Translator } from './translator.js';

type Events = AsyncIterable<{ type: string; data?: unknown }>;

const { NODE_OPTIONS, TESTWIRE_OUTPUT_FILE, TESTWIRE_BRYTON_FILE } = process.env;
const flags = `${NODE_OPTIONS ?? ''} ${process.execArgv.join(' ')} `;
const [, shard, shardCount] = /--test-shard[= ](\d+)\/(\d+)/.exec(flags)?.map(Number) ?? [];
const testsShareProcess = !flags.includes('--test ') || /-isolation[= ]none/.test(flags);
const setup = { framework: 'node', root: process.cwd(), shard, shardCount, testsShareProcess };
const start = (): Run => startRun({ ...setup, optionsFromEnvironment: true, timesFiles: true });

async function* report(events: Events, run: Run): Events {
  let translator = new Translator(run, testsShareProcess);
  for await (const { type, data } of events) {
    // In watch mode the events never end, and each round of them is a run.
    const isNextRound = translator.hasEnded && type === 'test:enqueue';
    if (isNextRound) translator = new Translator(start(), testsShareProcess);
    if (data) translator.hear(type, data as Data);
    yield { type, data };
  }
  translator.end();
}

/** As the only reporter, it prints what `spec` would, unless stdout is to carry the report. */
export default (events: Events): AsyncIterable<string> => {
  const heard = Readable.from(report(events, start()));
  const isAlone = flags.match(/--test-reporter[= ]/g)?.length === 1;
  const mayPrint = ![TESTWIRE_OUTPUT_FILE, TESTWIRE_BRYTON_FILE].includes('-');
  return (isAlone && mayPrint ? heard.pipe(new spec()) : heard.filter(() => false)).iterator();
};

/** The reporter for `node --test --test-reporter=testwire/node`. */
import { Readable } from 'node:stream';
import { spec } from 'node:test/reporters';
import { startRun, type Run } from '../../shared/index.js';
import type { Data } from './events.js';
import { readFlags } from './flags.js';
import { Translator } from './translator.js';

type Events = AsyncIterable<{ type: string; data?: unknown }>;

const { TESTWIRE_OUTPUT_FILE, TESTWIRE_BRYTON_FILE } = process.env;
const flags = readFlags();
const { shard, shardCount, testsShareProcess } = flags;
const setup = { framework: 'node', root: process.cwd(), shard, shardCount, testsShareProcess };
const start = (): Run => startRun({ ...setup, optionsFromEnvironment: true, timesFiles: true });

async function* report(events: Events, run: Run): Events {
  let translator = new Translator(run, flags);
  for await (const { type, data } of events) {
    // In watch mode the events never end, and each round of them is a run.
    const isNextRound = translator.hasEnded && type === 'test:enqueue';
    if (isNextRound) translator = new Translator(start(), flags);
    if (data) translator.hear(type, data as Data);
    yield { type, data };
  }
  translator.end();
}

/** As the only reporter, it prints what `spec` would, unless stdout is to carry the report. */
export default (events: Events): AsyncIterable<string> => {
  const heard = Readable.from(report(events, start()));
  const isAlone = flags.reporters.length === 1;
  const mayPrint = ![TESTWIRE_OUTPUT_FILE, TESTWIRE_BRYTON_FILE].includes('-');
  return (isAlone && mayPrint ? heard.pipe(new spec()) : heard.filter(() => false)).iterator();
};

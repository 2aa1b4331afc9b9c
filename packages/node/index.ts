/** The reporter for `node --test --test-reporter=testwire/node`. */
import { Readable } from 'node:stream';
import { spec } from 'node:test/reporters';
import { taskFromCommand } from '../../shared/driver/index.js';
import { startSelectingRun } from '../../shared/toolkit.js';
import type { Data } from './events.js';
import { readFlags } from './flags.js';
import { Reporter } from './reporter.js';

type Events = AsyncIterable<{ type: string; data?: unknown }>;

const { TESTWIRE_OUTPUT_FILE, TESTWIRE_BRYTON_FILE } = process.env;
const flags = readFlags();

async function* report(events: Events, reporter: Reporter): Events {
  for await (const { type, data } of events) {
    if (data) reporter.hear(type, data as Data);
    yield { type, data };
  }
  reporter.end();
}

/** As the only reporter, it prints what `spec` would, unless stdout is to carry the report. */
export default (events: Events): AsyncIterable<string> => {
  const reporter = new Reporter(flags, taskFromCommand('node'), startSelectingRun);
  const heard = Readable.from(report(events, reporter));
  const isAlone = flags.reporters.length === 1;
  const mayPrint = ![TESTWIRE_OUTPUT_FILE, TESTWIRE_BRYTON_FILE].includes('-');
  return (isAlone && mayPrint ? heard.pipe(new spec()) : heard.filter(() => false)).iterator();
};

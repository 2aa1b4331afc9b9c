/** Attaches to `node --test`. Node's own reporters print what they always do. */
import { beforeSpawning, PRELOAD_FILE, type Driver } from '../../shared/driver/index.js';
import { namesOurReporter } from '../../shared/toolkit.js';
import { EVENT_TYPES, type Data } from './events.js';
import { readFlags } from './flags.js';
import { onEventStream } from './internals.js';
import { Reporter } from './reporter.js';

const drive: Driver = (context) => {
  // From Node 24 on, the process of each file gets the runner's NODE_OPTIONS as flags too.
  beforeSpawning((child) => {
    child.args = child.args.filter(
      (word) => !(word.startsWith('--require=') && word.endsWith(PRELOAD_FILE)),
    );
  });

  const flags = readFlags();
  // The named reporter does all of this itself, and without isolation it may have begun already.
  if (flags.reporters.some((name) => namesOurReporter(name, 'node'))) return;

  const reporter = new Reporter(flags, context.takeOver('node'), (setup) =>
    context.startRun(setup),
  );
  onEventStream((events) => {
    if (!events) context.refuse('cannot attach to this Node. Add --test-reporter=testwire/node.');
    for (const type of EVENT_TYPES) events?.on(type, (data: Data) => reporter.hear(type, data));
  });
};

export default drive;

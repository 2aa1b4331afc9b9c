import { placeOf } from '../reporter/places.js';
import { currentSession, type Sequencer } from './session.js';

/** The project's own sequencer, less the files that a selection does not need. Jest uses `new`. */
export default function SelectingSequencer(options: unknown): Sequencer {
  const session = currentSession();
  const { run, root, Sequencer } = session;
  const sequencer = new Sequencer(options);
  const sort = sequencer.sort.bind(sequencer);
  // Jest sorts after it has made the shards, so they stay what they are in a full run.
  sequencer.sort = (tests) => {
    session.hasFiles = tests.length > 0;
    run.expectFiles(tests.map((test) => placeOf(root, test)));
    return sort(tests.filter((test) => run.wantsFile(placeOf(root, test))));
  };
  return sequencer;
}

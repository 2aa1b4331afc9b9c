import { placeOf } from '../reporter/places.js';
import { currentSession, type Sequencer } from './session.js';

/** The project's own sequencer, less the files that a selection does not need. Jest uses `new`. */
export default function SelectingSequencer(options: unknown): Sequencer {
  const { run, root, Sequencer } = currentSession();
  const sequencer = new Sequencer(options);
  const sort = sequencer.sort.bind(sequencer);
  // Jest sorts after it has made the shards, so they stay what they are in a full run.
  sequencer.sort = (tests) => sort(tests.filter((test) => run.wantsFile(placeOf(root, test))));
  return sequencer;
}

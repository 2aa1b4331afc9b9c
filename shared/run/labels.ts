/** Marks all that a run reports with what tells it from other runs: its package, shard and part. */
import type { Output, Part, RunEvent, Share, TestIdentity } from '../model/events.js';

export interface Labels {
  readonly prefix: string | undefined;
  readonly folder: string | undefined;
  readonly shard: Share | undefined;
  readonly part: Part | undefined;
}

export function labelled(output: Output, { prefix, folder, shard, part }: Labels): Output {
  if (!(prefix ?? folder ?? shard ?? part)) return output;
  const label = <Test extends TestIdentity>(test: Test): Test => ({
    ...test,
    place: { ...test.place, prefix, folder },
    shard,
    part,
  });
  return {
    target: output.target,
    open(unfinished) {
      const sink = output.open(label(unfinished));
      return {
        write: (events) =>
          sink.write(events.map(({ type, test }) => ({ type, test: label(test) }) as RunEvent)),
        checkpoint: (ending) => sink.checkpoint?.(ending && label(ending)),
        abandon: () => sink.abandon?.(),
        end: () => sink.end(),
      };
    },
  };
}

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
  // A spread that adds keys takes ten times as long.
  const label = <Test extends TestIdentity>(test: Test): Test => {
    const { project, file, titles, route, line } = test.place ?? {};
    const place = { prefix, folder, project, file, titles, route, line };
    return Object.assign({}, test, { place, shard, part });
  };
  return {
    target: output.target,
    open(unfinished) {
      const sink = output.open(label(unfinished));
      return {
        write: (events) =>
          sink.write(
            events.map((x) => (x.test ? ({ type: x.type, test: label(x.test) } as RunEvent) : x)),
          ),
        checkpoint: (ending) => sink.checkpoint?.(ending && label(ending)),
        abandon: () => sink.abandon?.(),
        end: () => sink.end(),
      };
    },
  };
}

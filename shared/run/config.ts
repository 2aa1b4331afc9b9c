import type { Output } from '../model/events.js';
import type { Settings } from '../options/options.js';
import type { RunSetup } from './api.js';
import type { UnknownIds } from './ids/selection.js';
import type { SplitRequest } from './split/split.js';
import type { Labels } from './labels.js';
import type { Rerun } from './ids/rerun.js';

/** All that a run is opened with. */
export interface RunConfig extends RunSetup {
  readonly labels: Labels;
  readonly invocation?: string;
  readonly settings: Settings;
  readonly outputs: readonly Output[];
  readonly listing?: boolean;
  readonly ids?: readonly string[];
  readonly rerun?: Rerun;
  readonly split?: SplitRequest;
  /** What failed in the runs whose report this one replaces. It counts if the process fails. */
  readonly replacedFailures?: readonly string[];
  readonly onUnknownIds?: (unknown: UnknownIds) => void;
  /** The tests are over. It may be called more than once. */
  readonly onEnded?: () => void;
}

/** What Node's flags mean for a report. It tells its reporters nothing of them. */
import { NodeFlags } from '../../shared/toolkit.js';

export interface Flags {
  readonly testsShareProcess: boolean;
  readonly watching: boolean;
  readonly forcesExit: boolean;
  readonly hasThresholds: boolean;
  readonly reporters: readonly string[];
  readonly shard: number | undefined;
  readonly shardCount: number | undefined;
}

export function readFlags(): Flags {
  const flags = new NodeFlags();
  const isolation = flags.lastOf('test-isolation', 'experimental-test-isolation');
  const thresholds = ['lines', 'branches', 'functions'].map((kind) =>
    flags.lastOf(`test-coverage-${kind}`),
  );
  const [shard, shardCount] = flags.lastOf('test-shard')?.split('/').map(Number) ?? [];
  return {
    testsShareProcess: !flags.isTestRunner || isolation === 'none',
    watching: flags.isOn('watch'),
    forcesExit: flags.isOn('test-force-exit'),
    hasThresholds: flags.isOn('experimental-test-coverage') && thresholds.some(Number),
    reporters: flags.valuesOf('test-reporter'),
    shard,
    shardCount,
  };
}

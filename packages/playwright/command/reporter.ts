import type { FullConfig, Suite } from '@playwright/test/reporter';
import { BaseReporter, type Follower } from '../reporter/base-reporter.js';

export class CommandReporter extends BaseReporter {
  /** Both are set by the driver, before Playwright makes its reporters. */
  static follow: ((config: FullConfig) => Follower) | undefined;
  static begin: (() => void) | undefined;

  static isDirect = false;

  /** Keeps Playwright from adding a console reporter. */
  printsToStdio(): boolean {
    return CommandReporter.isDirect;
  }

  override onBegin(...given: [Suite] | [FullConfig, Suite]): void {
    CommandReporter.begin?.();
    super.onBegin(...given);
  }

  protected follow(config: FullConfig): Follower | undefined {
    return CommandReporter.follow?.(config);
  }
}

import type { FullConfig } from '@playwright/test/reporter';
import { BaseReporter, type Follower } from '../reporter/base-reporter.js';

export class CommandReporter extends BaseReporter {
  /** Set by the driver, before Playwright makes its reporters. */
  static follow: ((config: FullConfig) => Follower) | undefined;

  /** Keeps Playwright from adding a console reporter. */
  printsToStdio(): boolean {
    return true;
  }

  protected follow(config: FullConfig): Follower | undefined {
    return CommandReporter.follow?.(config);
  }
}

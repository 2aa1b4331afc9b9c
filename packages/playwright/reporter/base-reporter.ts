/**
 * The interface that Playwright's own reporters have. Unlike the public one, it gives the config
 * and the errors before the tests are loaded, so a run that dies in its setup is still reported.
 */
import type {
  FullConfig,
  FullResult,
  Reporter,
  Suite,
  TestCase,
  TestError,
  TestResult,
} from '@playwright/test/reporter';
import { hasPrivateApi } from '../../../shared/toolkit.js';

export type Preprocessing = Parameters<NonNullable<Reporter['preprocess']>>[0];

export interface Follower {
  preprocess?(params: Preprocessing): Promise<void>;
  onBegin(suite: Suite): void;
  onReportConfigure?(config: FullConfig): void;
  onTestBegin?(testCase: TestCase, result: TestResult): void;
  onOutput?(stream: 'stdout' | 'stderr', chunk: string | Buffer, testCase?: TestCase): void;
  onTestEnd(testCase: TestCase, result: TestResult): void;
  onError(error: TestError): void;
  onEnd(result: FullResult): void;
}

export abstract class BaseReporter {
  #follower: Follower | undefined;

  /** Returns nothing if this run is not to be reported. */
  protected abstract follow(config: FullConfig): Follower | undefined;

  protected afterEnd?(): void;

  abstract printsToStdio(): boolean;

  version(): 'v2' {
    return 'v2';
  }

  onConfigure(config: FullConfig): void {
    this.#follower = this.follow(config);
  }

  async preprocess(params: Preprocessing): Promise<void> {
    await this.#follower?.preprocess?.(params);
  }

  /** Under the public interface, the config comes only now. */
  onBegin(...given: [Suite] | [FullConfig, Suite]): void {
    const [first] = given;
    if (!('allTests' in first)) {
      const playwright = { name: 'Playwright', version: first.version };
      const loss = 'the last report stays until the tests have been loaded';
      hasPrivateApi(false, playwright, 'the "v2" reporter interface', loss);
      this.onConfigure(first);
    }
    this.#follower?.onBegin('allTests' in first ? first : (given[1] as Suite));
  }

  onReportConfigure({ config }: { config: FullConfig }): void {
    this.#follower?.onReportConfigure?.(config);
  }

  onTestBegin(testCase: TestCase, result: TestResult): void {
    this.#follower?.onTestBegin?.(testCase, result);
  }

  onStdOut(chunk: string | Buffer, testCase?: TestCase): void {
    this.#follower?.onOutput?.('stdout', chunk, testCase);
  }

  onStdErr(chunk: string | Buffer, testCase?: TestCase): void {
    this.#follower?.onOutput?.('stderr', chunk, testCase);
  }

  onTestEnd(testCase: TestCase, result: TestResult): void {
    this.#follower?.onTestEnd(testCase, result);
  }

  onError(error: TestError): void {
    this.#follower?.onError(error);
  }

  onEnd(result: FullResult): void {
    this.#follower?.onEnd(result);
    this.afterEnd?.();
  }

  // Older versions call every method.
  onStepBegin(): void {}
  onStepEnd(): void {}
  async onExit(): Promise<void> {}
}

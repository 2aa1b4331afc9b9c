/** What our test runner reads and changes in jest-circus. This code runs in Jest's workers. */
import type { Circus } from '@jest/types';

type Test = Circus.TestEntry;

/**
 * A `testNamePattern` that matches nothing. A listing or a selection starts each file with it, so
 * that no test runs if circus should fail to call us, or differ from what we know of it.
 */
export const NO_TEST = '(?!)';

export function isLocked({ testNamePattern }: Circus.State): boolean {
  return testNamePattern?.source === NO_TEST;
}

export function unlock(state: Circus.State, usersPattern: string | undefined): void {
  state.testNamePattern = usersPattern ? new RegExp(usersPattern, 'i') : null;
}

/** Copied first: an array of the sandbox, once in a result, would keep all of it from collection. */
export function testsOf(block: Circus.DescribeBlock): Test[] {
  return [...block.children].flatMap((child) =>
    child.type === 'describeBlock' ? testsOf(child) : child,
  );
}

/** A file's tests in the order of the source, unless they lack something that we use. */
export function declaredTests(state: Circus.State, hasModifiers: boolean): Test[] | undefined {
  const fields = [
    'name',
    'parent',
    'mode',
    'fn',
    ...(hasModifiers ? ['failing', 'concurrent'] : []),
  ];
  try {
    const tests = testsOf(state.rootDescribeBlock);
    return tests.every((test) => fields.every((field) => field in test)) ? tests : undefined;
  } catch {
    return undefined;
  }
}

export function titlesOf({ parent, name }: Test | Circus.DescribeBlock): string[] {
  return parent ? [...titlesOf(parent), name] : [];
}

/** This formats a stack, so it is for failures only. */
export function locationOf(test: Test, file: string): { line: number; column: number } | undefined {
  const { stack = '' } = (test.asyncError as Error | undefined) ?? {};
  const [, line, column] = /^(\d+):(\d+)/.exec(stack.split(`${file}:`)[1] ?? '') ?? [];
  return line ? { line: Number(line), column: Number(column) } : undefined;
}

interface SnapshotState {
  getUncheckedKeys(): string[];
  markSnapshotsAsCheckedForTest(name: string): void;
}

interface Expect {
  getState(): { snapshotState?: Partial<SnapshotState> };
}

/** Returns a function after which Jest takes none of the file's snapshots for obsolete. */
export function snapshotKeeper(expect: unknown): (() => void) | undefined {
  const state = (expect as Expect | undefined)?.getState().snapshotState;
  if (!state?.getUncheckedKeys || !state.markSnapshotsAsCheckedForTest) return undefined;
  const snapshots = state as SnapshotState;
  return () => {
    const names = snapshots.getUncheckedKeys().map((key) => key.replace(/ \d+$/, ''));
    for (const name of new Set(names)) snapshots.markSnapshotsAsCheckedForTest(name);
  };
}

type Declare = (title: string, body: () => unknown, timeout?: number) => void;

/**
 * Before Jest 28.1, `test.concurrent` starts a body as it declares it, whatever is skipped. This
 * makes each body wait for `mayRun`.
 */
export function holdConcurrentBodies(
  it: unknown,
  state: Circus.State,
  mayRun: (test: unknown) => Promise<boolean>,
): void {
  const held = <Original extends Declare>(declare: Original): Original => {
    const holding: Declare = (title, body, timeout) => {
      const { children } = state.currentDescribeBlock;
      const index = children.length;
      // The test is added only after its body has been called.
      const test = Promise.resolve().then(() => children[index]);
      declare(title, async () => ((await test.then(mayRun)) ? body() : undefined), timeout);
    };
    return Object.assign(holding, declare);
  };
  const holder = it as { concurrent: Declare & { only: Declare } };
  holder.concurrent = held(holder.concurrent);
  holder.concurrent.only = held(holder.concurrent.only);
}

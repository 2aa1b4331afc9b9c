import { isFailure, type TestIdentity, type TestResult } from '../../shared/model/events.js';
import { UsageError } from '../../shared/model/usage-error.js';
import { failureText } from '../reports/describe.js';
import { spelledTags } from '../../shared/model/spelling.js';

export interface FilterFlags {
  readonly status?: string[];
  readonly notStatus?: string[];
  readonly tag?: string[];
  readonly notTag?: string[];
  readonly id?: string[];
  readonly notId?: string[];
  readonly text?: string[];
  readonly notText?: string[];
}

/** A test that was only listed has no status, tags or text to match. */
export type Filter = (test: TestIdentity | TestResult) => boolean;

const STATUSES = ['success', 'fail', 'skip', 'xfail', 'uxsuccess'];

function hasStatus(list: string): Filter {
  const wanted = list.split(',').map((word) => word.trim());
  const unknown = wanted.find((word) => !STATUSES.includes(word));
  if (unknown !== undefined) {
    throw new UsageError(`"${unknown}" is not a status. Choose from ${STATUSES.join(', ')}.`);
  }
  if (wanted.includes('fail')) wanted.push('uxsuccess');
  return (test) => 'status' in test && wanted.includes(test.status);
}

function hasTag(tag: string): Filter {
  return (test) => 'status' in test && spelledTags(test).includes(tag);
}

function compile(source: string): RegExp {
  try {
    return new RegExp(source, 'm');
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

function hasId(source: string): Filter {
  const pattern = compile(source);
  return ({ id }) => pattern.test(id);
}

function hasText(source: string): Filter {
  const pattern = compile(source);
  return (test) => 'status' in test && isFailure(test.status) && pattern.test(failureText(test));
}

/** A test must match each kind of flag, by any one of its values. Undefined if there are none. */
export function createFilter(flags: FilterFlags): Filter | undefined {
  const kinds = [
    [hasStatus, flags.status, flags.notStatus],
    [hasTag, flags.tag, flags.notTag],
    [hasId, flags.id, flags.notId],
    [hasText, flags.text, flags.notText],
  ] as const;
  const conditions: Filter[] = [];
  for (const [create, wanted, unwanted] of kinds) {
    const [any, none] = [wanted?.map(create), unwanted?.map(create)];
    if (any) conditions.push((test) => any.some((matches) => matches(test)));
    if (none) conditions.push((test) => !none.some((matches) => matches(test)));
  }
  return conditions.length > 0 ? (test) => conditions.every((holds) => holds(test)) : undefined;
}

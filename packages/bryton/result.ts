/** The result that a script builds up, and the part of it that the running code belongs to. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { inspect, isDeepStrictEqual } from 'node:util';
import { depthOf } from '../../shared/bryton/node.js';
import { passes } from '../../shared/bryton/verdict.js';
import type { BrytonError, BrytonResult } from './types.js';

/** Leaves most of a verdict's 100 levels to `nest`. */
const MAX_VALUE_DEPTH = 20;

function inspected(value: unknown): string {
  return inspect(value, { depth: MAX_VALUE_DEPTH, breakLength: Infinity });
}

/** A copy as JSON has it, or a description of what JSON cannot hold. */
function toJsonValue(value: unknown): unknown {
  try {
    const copy: unknown = JSON.parse(JSON.stringify(value));
    if (depthOf(copy, MAX_VALUE_DEPTH) <= MAX_VALUE_DEPTH) return copy;
  } catch {
    // It is circular, or holds a BigInt.
  }
  return inspected(value);
}

/** The same, but for values that are compared: JSON would show a Map as `{}`, and NaN as null. */
export function snapshot(value: unknown): unknown {
  const copy = toJsonValue(value);
  return isDeepStrictEqual(copy, value) ? copy : inspected(value);
}

function toJsonKeys(entries: Iterable<[string, unknown]>): Record<string, unknown> {
  const given = [...entries].filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [key, toJsonValue(value)]));
}

export class Result {
  /** As `succeed` or `trySucceed` left it. An error that came later overrules it. */
  claimed: boolean | undefined;
  /** The body of its `nest` has yet to return. */
  running = false;
  readonly keys = new Map<string, unknown>();
  readonly errors: BrytonError[] = [];
  readonly nested: (Result | BrytonResult)[] = [];

  get faultless(): boolean {
    const succeeded = (child: Result | BrytonResult): boolean =>
      child instanceof Result ? child.succeeded : passes(child);
    return this.errors.length === 0 && this.nested.every(succeeded);
  }

  get succeeded(): boolean {
    return this.claimed === true && !this.running && this.faultless;
  }

  reset(): void {
    this.claimed = undefined;
    this.keys.clear();
    this.errors.length = this.nested.length = 0;
  }

  toJSON(): BrytonResult {
    const errors = this.errors.map((error) => toJsonKeys(Object.entries(error)));
    const nested = this.nested.map((child) => (child instanceof Result ? child.toJSON() : child));
    return {
      ...(this.claimed !== undefined && { success: this.succeeded }),
      ...toJsonKeys(this.keys),
      ...(errors.length > 0 && { errors }),
      ...(nested.length > 0 && { nested }),
    };
  }
}

export const root = new Result();

// Follows each async body, so that several may run at once.
export const nesting = new AsyncLocalStorage<Result>();

export function current(): Result {
  return nesting.getStore() ?? root;
}

/** Bryton results come from anywhere, so nothing is assumed about the values in them. */

export type BrytonNode = Record<string, unknown>;

export function isNode(value: unknown): value is BrytonNode {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function isDirectory({ file }: BrytonNode): boolean {
  return isNode(file) && file.dir === true;
}

/** The path from the root without `./`, unless this is the root or no file at all. */
export function pathOf({ file }: BrytonNode): string | undefined {
  return textOf(isNode(file) ? file.path : undefined)?.replace(/^\.(\/|$)/, '') || undefined;
}

export function labelOf(node: unknown): string | undefined {
  return isNode(node) ? pathOf(node) || textOf(node.id) || textOf(node.name) : undefined;
}

/** The levels of objects and arrays in a value, counted no further than one past `limit`. */
export function depthOf(value: unknown, limit: number): number {
  let level = [value];
  for (let depth = 0; depth <= limit; depth++) {
    const containers = level.filter((item) => typeof item === 'object' && item !== null);
    if (containers.length === 0) return depth;
    level = containers.flatMap((container): unknown[] => Object.values(container));
  }
  return limit + 1;
}

/** The keys that say which test a leaf is and how it ran. A script's own move to `script_keys`. */
export const OUR_KEY =
  /^(file|id|route|place|result|tags|start|stop|total_time|additional|testwire|script_keys)$/;

export function keysOf(node: BrytonNode, wanted: (key: string) => boolean): BrytonNode {
  return Object.fromEntries(Object.entries(node).filter(([key]) => wanted(key)));
}

const SECONDS = { h: 3600, m: 60, s: 1 };

/** Turns text such as "1h 30m" into seconds. */
export function parseDuration(text) {
  let total = 0;
  for (const part of text.trim().split(/\s+/)) {
    const [, count, unit] = /^(\d+)([hms])$/.exec(part) ?? [];
    if (!unit) throw new SyntaxError(`"${part}" is not a duration`);
    total += count * SECONDS[unit];
  }
  return total;
}

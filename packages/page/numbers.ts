export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

/** Such as `1h 2m 3.5s`, exact to `precision` milliseconds. */
export function formatOffset(milliseconds: number, precision: number): string {
  const time = Math.round(milliseconds / precision) * precision;
  if (time === 0) return '0';
  if (time < SECOND) return `${Number(time.toFixed(3))}ms`;
  const parts = [
    [Math.floor(time / HOUR), 'h'],
    [Math.floor((time % HOUR) / MINUTE), 'm'],
    [Number(((time % MINUTE) / SECOND).toFixed(6)), 's'],
  ] as const;
  return parts.flatMap(([amount, unit]) => (amount > 0 ? `${amount}${unit}` : [])).join(' ');
}

export function formatDuration(milliseconds: number | undefined): string {
  if (milliseconds === undefined) return '';
  if (milliseconds < 1) return '<1ms';
  if (milliseconds < SECOND) return formatOffset(milliseconds, 1);
  return formatOffset(milliseconds, milliseconds < MINUTE ? 10 : SECOND);
}

export function formatDate(time: number | undefined): string | undefined {
  if (time === undefined) return undefined;
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
}

export function formatSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 2 ** 20
    ? `${Math.round(bytes / 1024)} KiB`
    : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}

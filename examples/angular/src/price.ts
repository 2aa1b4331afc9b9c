export function formatPrice(cents: number): string {
  if (cents < 0) throw new RangeError('A price cannot be negative');
  return `€${(cents / 100).toFixed(2)}`;
}

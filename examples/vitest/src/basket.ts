export interface Line {
  readonly cents: number;
  readonly quantity: number;
}

const FREE_SHIPPING_FROM = 5000;
const SHIPPING = 490;

export function subtotal(lines: readonly Line[]): number {
  if (lines.some(({ quantity }) => quantity < 1)) throw new RangeError('Quantities start at 1');
  return lines.reduce((sum, { cents, quantity }) => sum + cents * quantity, 0);
}

export function shipping(cents: number): number {
  return cents === 0 || cents >= FREE_SHIPPING_FROM ? 0 : SHIPPING;
}

import { describe, expect, test } from 'vitest';
import { shipping, subtotal } from './basket';

describe('subtotal', () => {
  test('adds up the lines', () => {
    const lines = [
      { cents: 250, quantity: 2 },
      { cents: 1200, quantity: 1 },
    ];
    expect(subtotal(lines)).toBe(1700);
  });

  test('refuses a quantity of zero', () => {
    expect(() => subtotal([{ cents: 250, quantity: 0 }])).toThrow(RangeError);
  });

  test.todo('applies a voucher');
});

describe('shipping', () => {
  test.each([
    [0, 0],
    [4999, 490],
    [5000, 0],
  ])('for %i cents costs %i', (cents, cost) => {
    expect(shipping(cents)).toBe(cost);
  });
});

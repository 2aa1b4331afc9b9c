import { expect, test } from 'vitest';
import { formatCents } from './money';

test('groups thousands', () => {
  expect(formatCents(123456)).toBe('$1,234.56');
});

test('shows a refund with a minus sign', () => {
  expect(formatCents(-50)).toBe('-$0.50');
});

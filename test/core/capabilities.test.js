import { expect, test } from 'vitest';
import { isAtLeast } from '../../shared/driver/capabilities.js';

test.for([
  ['9.1.0', '9.1', true],
  ['10.0.0', '9.1', true],
  ['1.100.0', '1.62', true],
  ['4.1.0-beta.2', '4.1.0', true],
  ['9.0.9', '9.1', false],
  ['29.5.9', '29.6.0', false],
  ['1.9.0', '1.50', false],
])('version %s is at least %s: %s', ([version, oldest, expected]) => {
  expect(isAtLeast(version, oldest)).toBe(expected);
});

import { expect, test } from 'vitest';
import { rowsFor } from './table.js';

test.for([
  [{ 'the run bales': {} }, 'Unknown key "the run bales" in the differences of demo'],
  [{ 'the run bails': { count: true } }, 'Unknown key "count" in "the run bails" for demo'],
])('the misspelling in %j is an error', ([differences, message]) => {
  expect(() => rowsFor({ name: 'demo', differences })).toThrow(message);
});

import assert from 'node:assert/strict';
import { compare } from '../src/version.js';

describe('compare', () => {
  it('orders by number, not by text', () => assert.equal(compare('1.10.0', '1.9.0'), 1));
  it('finds equals', () => assert.equal(compare('2.0.0', '2.0.0'), 0));
});

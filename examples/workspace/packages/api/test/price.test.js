import assert from 'node:assert/strict';
import { priceInCents } from '../src/price.js';

describe('price', () => {
  it('includes tax', () => assert.equal(priceInCents(1000, 0.2), 1200));
  it('is in whole cents', () => assert.equal(priceInCents(999, 0.2), 1199));
});

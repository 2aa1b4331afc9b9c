import { describe, expect, it } from 'vitest';
import { priceLabel } from '../src/price.js';

// The file and these titles are also in packages/api. Each package's folder keeps their ids apart.
describe('price', () => {
  it('has a currency', () => expect(priceLabel(1200)).toMatch(/^€/));
  it('is in whole cents', () => expect(priceLabel(1199)).toBe('€11.99'));
});

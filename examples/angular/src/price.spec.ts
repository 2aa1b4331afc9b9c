import { formatPrice } from './price';

describe('formatPrice', () => {
  it('shows cents', () => {
    expect(formatPrice(1999)).toBe('€19.99');
  });

  it('refuses a negative price', () => {
    expect(() => formatPrice(-1)).toThrowError(RangeError);
  });
});

import assert from 'node:assert/strict';
import { parseDuration } from '../src/duration.js';

describe('parseDuration', () => {
  it('reads one unit', () => {
    assert.equal(parseDuration('90s'), 90);
  });

  it('adds up several', () => {
    assert.equal(parseDuration('1h 30m'), 5400);
  });

  it('names the part that it cannot read', () => {
    assert.throws(() => parseDuration('1h soon'), /"soon"/);
  });

  it('reads fractions');
});

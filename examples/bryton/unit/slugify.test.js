import { describe, expect, it } from 'vitest';
import { slugify } from '../src/slugify.js';

describe('slugify', () => {
  it('joins words with hyphens', () => {
    expect(slugify('Hello, wide world!')).toBe('hello-wide-world');
  });

  it('gives nothing for punctuation alone', () => {
    expect(slugify('?!')).toBe('');
  });

  it.todo('spells out ß');
});

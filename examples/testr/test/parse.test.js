import assert from 'node:assert/strict';
import { parse } from '../src/version.js';

describe('parse', () => {
  it('gives three numbers', () => assert.deepEqual(parse('1.20.3'), [1, 20, 3]));
  it('refuses two', () => assert.throws(() => parse('1.2'), SyntaxError));
});

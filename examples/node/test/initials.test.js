import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { initials } from '../src/initials.js';

describe('initials', () => {
  test('takes the first letter of each word', () => {
    assert.equal(initials('portable network graphics'), 'PNG');
  });

  test('splits words', async (t) => {
    await t.test('at hyphens', () => assert.equal(initials('read-only memory'), 'ROM'));
    await t.test('at runs of spaces', () => assert.equal(initials('  hard   disk '), 'HD'));
  });

  test.todo('leaves out small words');
});

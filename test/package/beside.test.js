// Projects whose frameworks are not the ones that the package would have chosen.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readSubunit } from '../support/read-subunit.js';
import { attempt, CHECKOUT, newFolder, npmInstall, TARBALL } from './outside.js';

const OLD = ['jest@27', 'mocha@9', 'karma@5', 'vitest@1', '@playwright/test@1.40'];

describe('in a project with an old version of every framework', () => {
  const root = newFolder({
    'package.json': '{ "private": true }',
    'a.test.js': `it('fails', () => { throw new Error('boom'); });`,
  });
  const tree = () => JSON.parse(fs.readFileSync(path.join(root, 'package-lock.json'))).packages;
  let before;
  beforeAll(async () => {
    await npmInstall(root, ...OLD);
    before = tree();
    await npmInstall(root, TARBALL);
  });

  test('npm adds the package, and changes nothing else', () => {
    expect(before['node_modules/jest'].version).toMatch(/^27\./);
    const added = { '': expect.anything(), 'node_modules/testwire': expect.anything() };
    expect(tree()).toEqual({ ...before, ...added });
  });

  test('Jest 27 finds the reporter, which reports or names the version', async () => {
    const { status, said } = await attempt(root, 'jest', '--reporters=testwire/jest');
    const { failureText } = await readSubunit(fs.readFileSync(path.join(root, 'jest.subunit')));
    expect(failureText, said).toMatch(/boom|Jest 27/);
    expect(status).toBe(1);
  });
});

test('linked from a folder with its own Mocha, it still reports a load error', async () => {
  const root = newFolder({
    'package.json': '{ "private": true }',
    'test/a.js': `throw new Error('boom');`,
  });
  await npmInstall(root, 'mocha@11');
  fs.symlinkSync(CHECKOUT, path.join(root, 'node_modules/testwire'));
  await attempt(root, 'mocha', '-R', 'testwire/mocha');
  const { outcomes } = await readSubunit(fs.readFileSync(path.join(root, 'mocha.subunit')));
  expect(outcomes).toEqual({ 'test/a.js.__error__': 'fail outside-test' });
});

import path from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { Project } from '../support/project.js';
import { RUN } from './streams.js';

const SEED = process.env.TESTWIRE_MUTATION_SEED ?? '1';
const ROUNDS = process.env.TESTWIRE_MUTATION_ROUNDS ?? '700';

// The harness ends a child that hangs, and the heap's size is capped.
test('mutants of each format are read or refused, without a crash or a hang', async () => {
  const project = new Project({ v2: RUN });
  const entryPoints = [path.join(import.meta.dirname, 'mutate.js')];
  const outfile = project.path('mutate.mjs');
  await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node' });
  await project.testwire(['convert', 'v2', '--to', 'subunit1', '--out', 'v1']);
  await project.testwire(['convert', 'v2', '--to', 'bryton', '--out', 'json']);

  const node = [process.execPath, '--max-old-space-size=64'];
  const { stdout, stderr } = await project.run([
    ...node,
    outfile,
    SEED,
    ROUNDS,
    'v2',
    'v1',
    'json',
  ]);
  expect(stderr).toBe('');
  const tally = JSON.parse(stdout);
  for (const format of ['v2', 'v1', 'json']) {
    // A reader that refused everything, or saw damage everywhere or nowhere, would not crash either.
    const { read, damaged, refused } = tally[format];
    expect(read, `${format} read`).toBeGreaterThan(0);
    expect(damaged, `${format} damaged`).toBeGreaterThan(ROUNDS / 10);
    expect(refused, `${format} refused`).toBeLessThan(ROUNDS / 2);
  }
});

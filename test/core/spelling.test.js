// A user's tags and attachment names may look like ours, and must come back as the user's.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BrytonTree } from '../../shared/bryton/tree.ts';
import { finished, packets, read, stream } from '../read/streams.js';

const LOOKALIKES = [
  'flaky',
  'not-run',
  'timeout',
  'known',
  'outside-test',
  'damaged-input',
  'mine',
];
const OUTCOMES = [
  { status: 'success' },
  { status: 'success', flaky: true, attempts: [{ status: 'fail' }] },
  { status: 'fail', attempts: [{ status: 'fail' }] },
  { status: 'fail', detail: 'timeout' },
  { status: 'fail', lasting: true },
  { status: 'skip' },
  { status: 'skip', detail: 'not-run' },
  { status: 'xfail' },
  { status: 'xfail', detail: 'known' },
  ...['scope', 'run', 'damage', 'incomplete', 'gap'].map((entry) => ({ status: 'fail', entry })),
];

const WRITERS = {
  subunit: (result) => stream(finished(result)),
  Bryton(result) {
    const tree = new BrytonTree();
    tree.add(result);
    return [...tree.line({ jobId: 'job' })].join('');
  },
};

const typed = ({ status, detail, entry, flaky, lasting, tags, attachments }) => ({
  ...{ status, detail, entry, flaky, lasting },
  tags: tags.toSorted(),
  attachments: attachments.map(({ name, attempt }) => ({ name, attempt })),
});

test.for(Object.keys(WRITERS))(
  '%s keeps what is ours apart from what is theirs',
  async (format) => {
    const names = fc.subarray(['shot', 'log-attempt-1', 'log-attempt-9']);
    const property = fc.asyncProperty(
      fc.constantFrom(...OUTCOMES),
      fc.subarray(LOOKALIKES),
      names,
      async (outcome, tags, own) => {
        const earlier = outcome.attempts ? ['traceback', 'shot', 'shot-2'] : [];
        const attachments = [
          ...earlier.map((name) => ({ name, attempt: 1, text: 'before' })),
          ...[...own, 'traceback'].map((name) => ({ name, text: 'last' })),
        ];
        const result = { id: 't', place: { titles: ['t'] }, tags, attachments, ...outcome };
        const [back] = await read(WRITERS[format](result));
        expect(typed(back)).toEqual(typed(result));
      },
    );
    await fc.assert(property, { seed: 2026, numRuns: 300 });
  },
);

test('in a stream without facts, a tag counts only where the result bears it out', async () => {
  const tags = ['flaky', 'not-run', 'outside-test'];
  const [passed] = await read(packets('t', 'success', { tags }));
  expect(passed).toMatchObject({ tags, flaky: undefined, detail: undefined, entry: undefined });
  const [run] = await read(packets('jest.__error__', 'fail', { tags: ['outside-test'] }));
  expect(run).toMatchObject({ tags: [], entry: 'run' });
});

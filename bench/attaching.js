// What the preload costs a Node process that starts no framework. Divide the difference by 100.
const loop = (setting) => `testwire run --format text -- sh loop.sh ${setting}`;

export const attachingComparisons = [
  {
    name: 'attaching: 100 other Node processes',
    files: () => ({
      'other.js': '',
      'test/a.js': `it('passes', () => {});`,
      'loop.sh': `mocha -R min
        [ "$1" = attached ] || unset NODE_OPTIONS
        for n in $(seq 100); do node other.js || exit; done`,
    }),
    rounds: 5,
    ours: { command: loop('attached'), shows: `grep -q '1 passed' stdout` },
    peer: {
      name: 'without the preload',
      command: loop('plain'),
      shows: `grep -q '1 passed' stdout`,
    },
  },
];

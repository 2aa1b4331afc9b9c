import { openRun } from '../../shared/run/open-run.js';

/** Plays `script` against the core, and returns the results that it reported. */
export function recordedRun(options, script, { ids, split, env = {}, root = '/project' } = {}) {
  const results = [];
  const sink = {
    write: (events) =>
      results.push(...events.flatMap((x) => (x.type === 'finished' ? x.test : []))),
    end() {},
  };
  const run = openRun(
    { framework: 'demo', root, options, testsShareProcess: true },
    { ids, split, env, outputs: () => [{ target: 'memory', open: () => sink }] },
  );
  try {
    script(run);
    run.end();
  } finally {
    run.close();
  }
  return results.map((result) => ({
    ...result,
    text: Object.fromEntries(result.attachments.map(({ name, text }) => [name, text])),
  }));
}

// However the whole run is killed, its files parse, keep the results so far, and fail.
import fc from 'fast-check';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { idsFor, projectFor, sweptFrameworks } from '../frameworks/index.js';
import { EXHAUSTIVE } from '../support/depth.js';
import { killGroup, waitFor } from '../support/project.js';
import { readBryton } from '../support/read-bryton.js';

const SOURCE = `
  for (let n = 0; n < 300; n++) it('t' + n + '-end', () => new Promise((resolve) => setTimeout(resolve, 2)));
  it('last', () => new Promise((resolve) => setTimeout(resolve, 50000)));`;

const KILLS = EXHAUSTIVE ? 100 : 3;

describe.each(sweptFrameworks)('$name', (framework) => {
  const file = `${framework.name}.subunit`;
  const delays = fc.sample(fc.noBias(fc.nat(150)), { seed: 2026, numRuns: KILLS });

  test.concurrent.each(delays)('is killed %i ms after its first result (%#)', async (delay) => {
    const options = { brytonFile: 'bryton.json' };
    const project = projectFor(framework, { 'a.test.js': SOURCE }, { options });
    const { child, result } = project.start(framework.command);
    await waitFor(() => project.has(file) && project.bytes(file).includes('t1-end'));
    await sleep(delay);
    const seen = [
      ...new Set(
        project
          .bytes(file)
          .toString('latin1')
          .match(/\bt\d+-end/g),
      ),
    ];
    killGroup(child);
    await result;

    const report = await project.subunit(file);
    expect(report.byId[idsFor(framework, 'RUN')].text.traceback).toContain('did not finish');
    // The one that was running then may be running still.
    const passed = seen.filter(
      (x) => report.outcomes[idsFor(framework, `a.test.js.${x}`)] === 'success',
    );
    expect(passed).toContain('t0-end');
    expect(passed.length).toBeGreaterThanOrEqual(seen.length - 1);
    expect(readBryton(project.read('bryton.json')).failureText).toContain('did not finish');
  });
});

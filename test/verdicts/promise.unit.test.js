// The first promise, for verdicts that are put together: any sequence of runs, splits, reruns and merges.
import fs from 'node:fs';
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { runTests } from '../../packages/cli/commands/run-tests.ts';
import * as supervision from '../../packages/cli/supervise/supervise.ts';
import { Merge } from '../../packages/reports/settle/merge.ts';
import { isFailure } from '../../shared/model/events.ts';
import * as files from '../../shared/process/files.ts';
import { Project } from '../support/project.js';
import { spyOnWarn } from '../support/spy-on-warn.js';
import { SimulatedSuite, suites } from './simulated-suite.js';

const SEED = Number(process.env.TESTWIRE_TEST_SEED ?? 2026);
const SCALE = Number(process.env.TESTWIRE_TEST_SCALE ?? 1);
/** More than a suite here has failures to use up. */
const ENOUGH = 80;

spyOnWarn();
let simulated;
beforeEach(() => {
  vi.spyOn(files, 'writeStderr').mockImplementation(() => {});
  vi.spyOn(supervision, 'supervise').mockImplementation(async (_, request, listener) =>
    simulated.supervise(request, listener),
  );
});

class Job {
  project = new Project();
  reports = [];

  constructor(suite, known = []) {
    simulated = new SimulatedSuite(suite);
    this.known = known.length > 0 ? this.project.path('known.txt') : undefined;
    if (this.known) fs.writeFileSync(this.known, known.join('\n'));
    this.knownIds = known;
  }

  async run({ rerun, ...flags }) {
    const file = this.project.path(`${this.reports.length}.subunit`);
    simulated.seen = new Set();
    const given = { ...flags, rerun: rerun?.map((x) => x.file), out: file };
    await runTests({ name: 'run', flags: given, args: ['npm', 'test'] });
    const report = { file, status: process.exitCode, seen: simulated.seen, rerun };
    process.exitCode = undefined;
    this.reports.push(report);
    return report;
  }

  async merge(reports, flags) {
    const merge = new Merge(
      reports.map((x) => x.file),
      { latest: true, complete: true, ...flags },
    );
    const [failures, notes] = [[], []];
    for await (const events of merge.batches()) {
      for (const { type, test, text } of events) {
        if (type === 'finished' && isFailure(test.status)) failures.push(test);
        if (type === 'note') notes.push(text);
      }
    }
    return { failures, notes };
  }

  /** What the plain command does and these reports have not seen to pass, nor name. */
  unseenBy(reports, notes) {
    const has = (what) => reports.some(({ seen }) => seen.has(what));
    const { runs } = simulated.suite;
    const isKnown = (id) => this.knownIds.includes(id) && has(`failure of ${id}`);
    const isNamed = (at) => notes.some((note) => note.includes(`the threshold of sim in p${at}`));
    return [
      ...simulated.tests.map(({ id }) => id).filter((id) => !isKnown(id)),
      ...runs.flatMap((run, at) => (run.threshold && !isNamed(at) ? `threshold of p${at}` : [])),
      'lint',
    ].filter((what) => !has(what));
  }
}

const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 5 });
const picked = (all, numbers) => [...new Set(numbers.map((number) => all[number % all.length]))];
const step = fc.record({
  split: fc.constantFrom(undefined, undefined, '1/2', '2/2'),
  isStale: fc.constantFrom(false, false, false, true),
  rerun: fc.option(fc.oneof(picks, fc.constant('all')), { nil: undefined, freq: 3 }),
  retries: fc.constantFrom('0', '0', '1', '3'),
  usesKnown: fc.boolean(),
});

test('a green verdict means that every test and check has passed', async () => {
  let green = 0;
  const steps = fc.array(step, { minLength: 1, maxLength: 5 });
  const merges = fc.array(fc.tuple(picks, fc.boolean()), { minLength: 3, maxLength: 3 });
  const known = fc.array(fc.nat(), { maxLength: 3 });
  const property = fc.asyncProperty(
    fc.oneof(suites(true), suites(false)),
    known,
    steps,
    merges,
    async (...given) => {
      const [suite, known, steps, merges] = given;
      const ids = new SimulatedSuite(suite).tests.map(({ id }) => id);
      const job = new Job(suite, picked(ids, known));
      for (const { split, isStale, rerun, retries, usesKnown } of steps) {
        const earlier = rerun === 'all' ? [...job.reports] : rerun && picked(job.reports, rerun);
        const reports = job.reports.length > 0 ? earlier : undefined;
        simulated.isStale = isStale && split !== undefined && !reports;
        const report = await job.run({
          split,
          retries,
          rerun: reports,
          known: usesKnown ? job.known : undefined,
        });
        // A command that is given the whole suite answers for all of it.
        if (report.status === 0 && !split && !reports)
          expect(job.unseenBy([report], [])).toEqual([]);
      }
      for (const [chosen, usesKnown] of [...merges, [[...job.reports.keys()], false]]) {
        const reports = picked(job.reports, chosen);
        const { failures, notes } = await job.merge(reports, {
          known: usesKnown ? job.known : undefined,
        });
        if (failures.length > 0) continue;
        green++;
        expect(job.unseenBy(reports, notes), `in a merge of ${chosen}`).toEqual([]);
      }
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 150 * SCALE });
  expect(green).toBeGreaterThan(40);
});

test('a suite with only flakes ends green, by reruns', async () => {
  const ways = fc.constantFrom('whole', 'each part', 'all parts');
  const property = fc.asyncProperty(
    suites(false),
    ways,
    fc.boolean(),
    async (suite, way, namesAll) => {
      const job = new Job(suite);
      const settle = async (first, split) => {
        const reports = [...first];
        while (reports.length === first.length || reports.at(-1).status !== 0) {
          expect(reports.length).toBeLessThan(ENOUGH);
          const rerun =
            namesAll || reports.length === first.length ? [...reports] : reports.slice(-1);
          reports.push(await job.run({ rerun, split }));
        }
      };
      const parts = way === 'whole' ? [undefined] : ['1/2', '2/2'];
      for (const split of parts) {
        const first = await job.run({ split });
        if (way !== 'all parts') await settle([first], split);
      }
      if (way === 'all parts') await settle([...job.reports]);
      expect((await job.merge(job.reports.toReversed())).failures).toEqual([]);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 40 * SCALE });
});

test('a suite with only flakes and known failures ends green, by retries', async () => {
  const canPass = ({ runs, lint }) => ![lint, ...runs.map((x) => x.threshold)].includes('missed');
  const property = fc.asyncProperty(
    suites(true).filter(canPass),
    fc.boolean(),
    async (suite, splits) => {
      const broken = new SimulatedSuite(suite).tests.filter(({ fails }) => fails === Infinity);
      const job = new Job(
        suite,
        broken.map(({ id }) => id),
      );
      for (const split of splits ? ['1/2', '2/2'] : [undefined]) {
        expect((await job.run({ split, retries: String(ENOUGH), known: job.known })).status).toBe(
          0,
        );
      }
      const { failures, notes } = await job.merge(job.reports, { latest: false });
      expect([failures, job.unseenBy(job.reports, notes)]).toEqual([[], []]);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 60 * SCALE });
});

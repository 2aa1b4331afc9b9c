// A suite whose frameworks and shell are simulated. The core, the command and the files are real.
import fc from 'fast-check';
import { narrowed } from '../../shared/driver/narrow.ts';
import { openRequestedRun, taskOf } from '../../shared/driver/request.ts';

/** How many times something fails before it passes. */
const failing = (always) =>
  fc.oneof(
    { weight: 12, arbitrary: fc.constant(0) },
    { weight: 3, arbitrary: fc.constantFrom(1, 1, 2) },
    { weight: always ? 1 : 0, arbitrary: fc.constant(Infinity) },
  );
const rarely = fc.nat(11).map((number) => Number(number === 5));

/** With `mayBeBroken` false, everything passes sooner or later. */
export function suites(mayBeBroken) {
  const test = fc.record({ fails: failing(mayBeBroken), kills: rarely });
  const file = fc.record({
    loadFails: rarely,
    tests: fc.array(test, { minLength: 1, maxLength: 2 }),
  });
  const verdicts = [undefined, undefined, 'met', ...(mayBeBroken ? ['missed'] : [])];
  const run = fc.record({
    files: fc.array(file, { minLength: 1, maxLength: 3 }),
    bails: fc.boolean(),
    namesItsFiles: fc.boolean(),
    threshold: fc.constantFrom(...verdicts),
    judgesAfterFailure: fc.boolean(),
  });
  return fc.record({
    runs: fc.array(run, { minLength: 1, maxLength: 3 }),
    stopsAtFailure: fc.boolean(),
    lint: fc.constantFrom(...verdicts),
  });
}

const idOf = (run, file, test) => `p${run}.f${file}.js.t${test}`;

export class SimulatedSuite {
  /** What has passed, or failed as known, since the caller last replaced this. */
  seen = new Set();
  /** The machine has one more file in each package, which is of another checkout. */
  isStale = false;
  #tries = new Map();

  constructor(suite) {
    this.suite = suite;
  }

  get tests() {
    return this.suite.runs.flatMap(({ files }, r) =>
      files.flatMap(({ tests }, f) => tests.map((test, t) => ({ id: idOf(r, f, t), ...test }))),
    );
  }

  /** Stands in for `supervise`. */
  supervise(request, listener) {
    const { runs, stopsAtFailure, lint } = this.suite;
    let code = 0;
    for (const index of runs.keys()) {
      if (code && stopsAtFailure) break;
      if (!this.#run(index, request, listener)) code = 1;
    }
    if (code === 0 && lint === 'missed') code = 1;
    if (code === 0) this.seen.add('lint');
    return { code, signal: null, lastOutput: '', replayed: [], notes: [] };
  }

  #isDue(name, times) {
    const tries = this.#tries.get(name) ?? 0;
    this.#tries.set(name, tries + 1);
    return tries < times;
  }

  /** Returns whether the run passed. */
  #run(index, { rerun, ...request }, listener) {
    const { files, bails, namesItsFiles, threshold, judgesAfterFailure } = this.suite.runs[index];
    const starting = { framework: 'sim', invocation: `p${index}`, isFirstHere: false };
    const own = { ...request, ...starting, rerun: rerun && narrowed(rerun, starting) };
    const { mode, keepsChecks } = taskOf(own, '');
    let isDead = false;
    const send = (messages) => isDead || listener.deliver(messages, `p${index}`);
    const root = `${process.cwd()}/p${index}`;
    const run = openRequestedRun({ framework: 'sim', root, testsShareProcess: true }, own, send);

    const check = threshold && run.check('the threshold');
    const all = files.map((file, f) => ({ ...file, f, place: { file: `f${f}.js` } }));
    if (this.isStale) all.unshift({ tests: [], place: { file: 'extra.js' } });
    if (namesItsFiles || mode === 'select') run.expectFiles(all.map(({ place }) => place));

    let failed = false;
    for (const { f, place, loadFails, tests } of all.filter((x) => run.wantsFile(x.place))) {
      if (failed && bails) break;
      run.beginFile(place);
      const loads = !this.#isDue(`load ${index} ${f}`, loadFails);
      if (!loads) run.fail('It does not load', place);
      failed ||= !loads;
      const declared = loads
        ? tests.map((_, t) => run.declare({ ...place, titles: [`t${t}`] }))
        : [];
      for (const [t, test] of declared.entries()) {
        if (!test.selected) test.drop();
        if (!test.selected || (failed && bails) || isDead) continue;
        const id = idOf(index, f, t);
        test.start();
        isDead = this.#isDue(`kill ${id}`, tests[t].kills);
        if (isDead) continue;
        const fails = this.#isDue(id, tests[t].fails);
        test.finish({ outcome: fails ? 'failed' : 'passed' });
        this.seen.add(fails ? `failure of ${id}` : id);
        failed ||= fails;
      }
      run.endFile(place);
      if (isDead) break;
    }

    const stoppedEarly = failed && bails;
    run.end({ stoppedEarly });
    if (check && keepsChecks && !isDead && (!failed || (judgesAfterFailure && !stoppedEarly))) {
      if (threshold === 'missed') check.fail('The threshold is missed');
      else check.pass();
      if (threshold === 'met') this.seen.add(`threshold of p${index}`);
      failed ||= threshold === 'missed';
    }
    run.close();
    return !failed && !isDead;
  }
}

import { expect } from 'vitest';
import { idsFor, projectFor } from '../frameworks/index.js';
import { DEEP } from '../support/depth.js';
import { killGroup, waitFor } from '../support/project.js';
import { readBryton } from '../support/read-bryton.js';
import { readSubunit } from '../support/read-subunit.js';

const RUNNER_FRAME = /at .*(jest-circus|jest-runtime|@vitest\/runner)/;

/**
 * Runs a command, and sends `signal` once it is ready: to its whole group, as a terminal would, or
 * with `sparesWorkers` to its main process alone.
 */
export async function runUntil(project, command, { signal, sparesWorkers, ...options } = {}) {
  const { child, result } = project.start(command, options);
  if (!signal) return result;
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (x) => (printed += x));
  const ready = () => project.has('ready') || printed.includes('READY') || child.exitCode !== null;
  await waitFor(ready, 'the test to start');
  if (sparesWorkers) child.kill(signal);
  else killGroup(child, signal);
  return result;
}

function countsOf(report) {
  const count = (...statuses) => report.tests.filter((x) => statuses.includes(x.status)).length;
  return { passed: count('success', 'xfail'), failed: count('fail'), skipped: count('skip') };
}

function expectCause(text, cause = []) {
  const parts = [cause].flat();
  expect(parts.length > 0, 'a row names a cause if, and only if, it fails').toBe(text !== '');
  for (const part of parts) expect(text).toMatch(part);
  expect(text).not.toContain('\u001b[');
}

function expectRealTimesAndLanes(report, began) {
  for (const { start, stop } of report.tests) {
    expect(start).toBeGreaterThanOrEqual(began - 1000);
    expect(stop).toBeLessThanOrEqual(Date.now() + 1000);
  }
  const lanes = new Set(report.tests.map((test) => test.lane));
  expect(lanes).toEqual(new Set([...lanes].map((_, index) => `worker-${index}`)));
}

const resolveFor = (framework) => (field) =>
  typeof field === 'function' ? field(framework) : field;

/** Runs one row with our reporter and without it, and holds the report to the three promises. */
export async function runScenario(framework, row) {
  const resolve = resolveFor(framework);
  const { settings, args = [], env, signal, sparesWorkers } = row;
  const files = resolve(row.files);
  const outcomes = idsFor(framework, resolve(row.outcomes));
  const options = { ...row.options, brytonFile: 'out/bryton.json' };
  const command = [...framework.command, ...args];
  const run = (project) => runUntil(project, command, { env, signal, sparesWorkers });

  const began = Date.now();
  const project = projectFor(framework, files, { settings, options });
  const result = await run(project);
  const said = `${result.stdout}\n${result.stderr}`.slice(-3000);
  expect(project.has(`${framework.name}.subunit`), said).toBe(true);
  const report = await project.subunit(`${framework.name}.subunit`);
  expect(report.outcomes, `${report.failureText}\n${said}`).toEqual(outcomes);
  expect(report.failed, said).toBe(Boolean(row.dies) || result.code !== 0);
  expectCause(report.failureText, row.cause);
  if (!row.dies) expect(report.failureText).not.toMatch(RUNNER_FRAME);
  expectRealTimesAndLanes(report, began);

  const bryton = readBryton(project.read('out/bryton.json'));
  expect(bryton.root.success).toBe(!report.failed);
  // A process that is killed outright leaves the Bryton file as it began: one failure.
  const brytonIds = row.killedOutright ? idsFor(framework, ['RUN']) : Object.keys(outcomes);
  expect(Object.keys(bryton.byId).sort()).toEqual(brytonIds.sort());
  expectCause(bryton.failureText, row.cause);
  await row.check?.({
    report,
    bryton,
    result,
    framework,
    project,
    id: (x) => idsFor(framework, x),
  });

  if (row.counts || DEEP || framework.name === 'mocha') {
    const bare = projectFor(framework, files, { settings, options: null });
    const bareResult = await run(bare);
    expect([result.code, result.signal]).toEqual([bareResult.code, bareResult.signal]);
    if (row.counts) expect(countsOf(report)).toEqual(framework.ownCounts(bare, bareResult));
  }

  if (!row.command || framework.reporterOnly) return;
  const driven = projectFor(framework, files, { settings, options });
  const { bytes, code, stderr } = await driven.testwire([framework.name, ...args], { env });
  const streamed = await readSubunit(bytes);
  expect(streamed.outcomes, stderr).toEqual(idsFor(framework, row.commandOutcomes ?? outcomes));
  expectCause(streamed.failureText, row.cause);
  expect(code).toBe(0);
}

/** Runs one row under `testwire run`, whose report takes the place of the reporter's own files. */
export async function runWrapped(framework, row) {
  const resolve = resolveFor(framework);
  const { settings, options, args = [], env, signal } = row;
  const began = Date.now();
  const project = projectFor(framework, resolve(row.files), { settings, options });
  const command = ['testwire', 'run', '--out', 'run.subunit', '--', ...framework.command, ...args];
  const result = await runUntil(project, command, { env, signal });

  const report = await project.subunit('run.subunit');
  const said = `${report.failureText}\n${result.stderr.slice(-3000)}`;
  expect(report.outcomes, said).toEqual(
    idsFor(framework, row.commandOutcomes ?? resolve(row.outcomes)),
  );
  expectCause(report.failureText, row.cause);
  expectRealTimesAndLanes(report, began);
  expect([result.code, result.signal], said).toEqual(signal ? [null, signal] : [1, null]);
  expect(project.has(`${framework.name}.subunit`)).toBe(false);
}

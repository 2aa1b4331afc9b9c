/** The words for what nobody has seen: as a failure where it could be run, and else as a note. */
import type { Account, RunAccount, Standing } from '../../../shared/model/account.js';
import type { TestResult } from '../../../shared/model/events.js';
import { escapeControls } from '../../../shared/model/text.js';
import { runErrorId, runFailure } from '../../../shared/model/unfinished.js';
import { count } from '../describe.js';
import { isOpen, lastPasses, openChecks, standingAfter } from './standing.js';

const MAX_NAMED = 10;

const ADVICE = {
  known: 'A known failure covers nothing else. Give --known to the run, which can run the rest.',
  rerun: 'Give the reports to --rerun with the same test command, or run the whole suite again.',
  run: 'Run the whole suite again, once nothing stops it early.',
};

export type Remedy = keyof typeof ADVICE;

export function listOf(names: readonly string[], limit = MAX_NAMED): string {
  const more = names.length > limit ? ` and ${names.length - limit} more` : '';
  return names.slice(0, limit).map(escapeControls).join(', ') + more;
}

function nameOf({ framework, prefix, folder }: RunAccount): string {
  const place = folder ?? prefix;
  return escapeControls(place ? `${framework} in ${place}` : framework);
}

function gapOf(run: RunAccount): string | undefined {
  const { ending, unreached = [] } = run;
  if (ending === 'unfinished') return 'did not finish';
  if (ending === 'broken') return 'failed as a whole';
  if (unreached === 'unknown') return 'stopped before it had reached every test';
  if (unreached.length > 0)
    return `did not reach ${listOf(unreached.map(({ file = '' }) => file))}`;
  const checks = openChecks(run);
  return checks.length > 0 ? `has not judged ${listOf(checks)}` : undefined;
}

/** One sentence for each thing that has not been seen to pass. `notRun` are the ids of such tests. */
export function gapsIn({ runs, commands }: Standing, notRun: readonly string[]): string[] {
  const gaps = runs.flatMap((run) => {
    const gap = gapOf(run);
    return gap ? `${nameOf(run)} ${gap}.` : [];
  });
  if (notRun.length > 0) gaps.push(`${count(notRun.length, 'test')} never ran: ${listOf(notRun)}.`);
  if (commands.some(isOpen)) {
    gaps.push('The command has not passed, so whatever follows its failure may never have run.');
  }
  return [...new Set(gaps)];
}

export function gapFailure(gaps: readonly string[], remedy: Remedy, time?: number): TestResult {
  const lines = ['Not everything has been seen to pass:', ...gaps.map((gap) => `  ${gap}`)];
  const entry = { id: runErrorId('testwire'), tags: [], start: time };
  return { ...runFailure(entry, `${lines.join('\n')}\n${ADVICE[remedy]}\n`), entry: 'gap' };
}

function unjudgedInParts(run: RunAccount): string[] {
  const checks = run.part && run.extent === 'whole' ? (run.checks ?? []) : [];
  return checks
    .filter(({ result }) => result === 'unjudged')
    .map(
      ({ name }) => `Nobody has judged ${name} of ${nameOf(run)}, since no part of a split can.`,
    );
}

/** What the accounts have to say beside the verdict. */
export function notesIn(accounts: readonly Account[]): string[] {
  const replayed = [...new Set(lastPasses(accounts).flatMap((x) => x.command?.replayed ?? []))];
  const cached = `${count(replayed.length, 'task')} came from a cache and did not run`;
  return [
    ...new Set([
      ...accounts.flatMap(({ notes = [] }) => notes),
      ...(replayed.length > 0 ? [`${cached}: ${listOf(replayed, Infinity)}.`] : []),
      ...standingAfter(accounts).runs.flatMap(unjudgedInParts),
    ]),
  ];
}

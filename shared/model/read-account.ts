/** Checks the accounts that a file gives. What is wrong in one counts as work that was not done. */
import type { Account, Check, CommandAccount, Extent, Followed, RunAccount } from './account.js';
import {
  countIn,
  fieldsOf,
  listIn,
  partIn,
  shareIn,
  textIn,
  textsIn,
  timeIn,
  type Fields,
} from './read-facts.js';

function oneOf<const Word>(value: unknown, words: readonly Word[]): Word | undefined {
  return words.find((word) => word === value);
}

function extentIn(value: unknown): Extent {
  return oneOf(value, ['whole', 'rerun']) ?? 'selection';
}

function checkIn({ name, result, byWrapper }: Fields): Check {
  return {
    name: textIn(name) ?? 'a check',
    result: oneOf(result, ['passed', 'failed']) ?? 'unjudged',
    byWrapper: byWrapper === true || undefined,
  };
}

function unreachedIn(value: unknown): RunAccount['unreached'] {
  if (value === undefined) return undefined;
  const files = listIn(value, (x) => ({ project: textIn(x.project), file: textIn(x.file) }));
  return files?.every(({ file }) => file) ? files : 'unknown';
}

function runIn(fields: Fields): RunAccount {
  return {
    framework: textIn(fields.framework) ?? '',
    entry: textIn(fields.entry) ?? '',
    prefix: textIn(fields.prefix),
    folder: textIn(fields.folder),
    rootName: textIn(fields.rootName),
    invocation: textIn(fields.invocation),
    filters: textsIn(fields.filters),
    extent: extentIn(fields.extent),
    shard: shareIn(fields.shard),
    part: partIn(fields.part),
    dealt: textIn(fields.dealt),
    ending: oneOf(fields.ending, ['passed', 'failed', 'broken']) ?? 'unfinished',
    unreached: unreachedIn(fields.unreached),
    checks: listIn(fields.checks, checkIn),
  };
}

function commandIn(fields: Fields): CommandAccount {
  return {
    entry: textIn(fields.entry) ?? '',
    invocation: textIn(fields.invocation) ?? '',
    shard: shareIn(fields.shard),
    part: partIn(fields.part),
    status: countIn(fields.status) ?? textIn(fields.status),
    isBare: fields.isBare === true || undefined,
    replayed: textsIn(fields.replayed),
  };
}

function followsIn({ passes, since, until, runs, commands }: Fields): Followed {
  return {
    passes: textsIn(passes) ?? [],
    since: timeIn(since) ?? 0,
    until: timeIn(until) ?? 0,
    runs: listIn(runs, runIn) ?? [],
    commands: listIn(commands, commandIn) ?? [],
  };
}

function accountIn(fields: Fields): Account {
  return {
    id: textIn(fields.id) ?? '',
    began: timeIn(fields.began) ?? 0,
    buildId: textIn(fields.buildId),
    commit: textIn(fields.commit),
    runs: listIn(fields.runs, runIn) ?? [],
    command: fields.command ? commandIn(fieldsOf(fields.command)) : undefined,
    follows: fields.follows ? followsIn(fieldsOf(fields.follows)) : undefined,
    notes: textsIn(fields.notes),
  };
}

export function accountsIn(value: unknown): Account[] {
  return listIn(value, accountIn) ?? [];
}

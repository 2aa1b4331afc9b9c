/** What each option takes, and what to say when it gets something else. */
import { describeValue } from '../model/errors/describe.js';
import type { OptionRule, OptionRules, Options } from './options.js';

const MIN_ATTACHMENT_BYTES = 256;
const MAX_ATTACHMENT_BYTES = 256 * 1024 * 1024;

export const booleanRule: OptionRule = {
  takes: 'true or false',
  accepts: (value) => typeof value === 'boolean',
  fromText: (text) => (text === 'true' || text === 'false' ? text === 'true' : text),
};

export function textOrFalseRule(takes: string): OptionRule {
  return {
    takes,
    accepts: (value) => value === false || (typeof value === 'string' && value !== ''),
    fromText: (text) => (text === 'false' ? false : text),
  };
}

function oneOf(...choices: string[]): OptionRule {
  return {
    takes: `one of ${choices.map((choice) => `"${choice}"`).join(', ')}`,
    accepts: (value) => choices.includes(value as string),
  };
}

const pathRule = textOrFalseRule('a path, "-" for stdout, or false');

const COMMON_RULES: Record<keyof Options, OptionRule> = {
  outputFile: pathRule,
  brytonFile: pathRule,
  tags: {
    takes: 'a list of strings',
    accepts: (value) => Array.isArray(value) && value.every((tag) => typeof tag === 'string'),
    fromText: (text) => text.split(':'),
  },
  prefix: { takes: 'a string', accepts: (value) => typeof value === 'string' },
  brackets: oneOf('keep', 'braces'),
  slug: booleanRule,
  separator: { takes: 'a string', accepts: (value) => typeof value === 'string' },
  normalize: {
    takes: 'a function, or the path of a module that exports one',
    accepts: (value) => typeof value === 'function' || typeof value === 'string',
  },
  ascii: booleanRule,
  attachments: oneOf('link', 'embed', 'none'),
  maxAttachmentBytes: {
    takes: `a whole number from ${MIN_ATTACHMENT_BYTES} to ${MAX_ATTACHMENT_BYTES}`,
    accepts: (value) =>
      Number.isInteger(value) &&
      Number(value) >= MIN_ATTACHMENT_BYTES &&
      Number(value) <= MAX_ATTACHMENT_BYTES,
    fromText: (text) => (/^\d+$/.test(text) ? Number(text) : text),
  },
  workerTags: booleanRule,
  unexpectedPass: oneOf('fail', 'uxsuccess'),
};

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const replace = Number(row[j]) + Number(from[i] !== to[j]);
      next.push(Math.min(replace, Number(row[j + 1]) + 1, Number(next[j]) + 1));
    }
    row = next;
  }
  return Number(row[to.length]);
}

function nearest(key: string, names: string[]): string {
  const distance = (name: string): number => editDistance(key.toLowerCase(), name.toLowerCase());
  return names.reduce((best, name) => (distance(name) < distance(best) ? name : best));
}

function rulesWith(own: OptionRules): Map<string, OptionRule> {
  return new Map(Object.entries({ ...COMMON_RULES, ...own }));
}

/** Gives `key=value` options from a command line the types that a config file would. */
export function optionsFromText(given: object, own: OptionRules = {}): Record<string, unknown> {
  const rules = rulesWith(own);
  return Object.fromEntries(
    Object.entries(given).map(([key, value]: [string, unknown]) => [
      key,
      typeof value === 'string' ? (rules.get(key)?.fromText?.(value) ?? value) : value,
    ]),
  );
}

/** Ours, from among options that a wrapper hands to all of its reporters. */
export function knownOptions(given: object, own: OptionRules = {}): Record<string, unknown> {
  const rules = rulesWith(own);
  return Object.fromEntries(Object.entries(given).filter(([key]) => rules.has(key)));
}

/** Such as `TESTWIRE_MAX_ATTACHMENT_BYTES`. Every reporter obeys those of the files and tags anyway. */
export function optionsFromEnvironment(
  env: NodeJS.ProcessEnv,
  own: OptionRules = {},
): Record<string, unknown> {
  const given = [...rulesWith(own).keys()].flatMap((name) => {
    const value = env[`TESTWIRE_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`];
    return value && !/^(tags|outputFile|brytonFile)$/.test(name) ? [[name, value] as const] : [];
  });
  return optionsFromText(Object.fromEntries(given), own);
}

export interface CheckedOptions {
  /** Those that passed. */
  readonly options: Options;
  readonly problems: string[];
  readonly warnings: string[];
}

/** `own` adds the options that only one framework has. */
export function checkOptions(given: unknown, own: OptionRules = {}): CheckedOptions {
  if (given !== undefined && (typeof given !== 'object' || Array.isArray(given))) {
    const problem = `the options must be an object, not ${describeValue(given)}`;
    return { options: {}, problems: [problem], warnings: [] };
  }

  const rules = rulesWith(own);
  const options: Record<string, unknown> = {};
  const problems: string[] = [];
  const warnings: string[] = [];
  for (const [key, value] of Object.entries(given ?? {})) {
    if (value === undefined || value === null) continue;
    const rule = rules.get(key);
    if (!rule) {
      warnings.push(`unknown option "${key}". Did you mean "${nearest(key, [...rules.keys()])}"?`);
    } else if (rule.accepts(value)) {
      options[key] = value;
    } else {
      problems.push(`the option "${key}" takes ${rule.takes}, not ${describeValue(value)}`);
    }
  }
  return { options, problems, warnings };
}

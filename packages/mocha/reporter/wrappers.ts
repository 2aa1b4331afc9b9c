/** Reads our options out of the config of a reporter that runs several others. */
import path from 'node:path';
import { namesOurReporter, readSmallFile } from '../../../shared/toolkit.js';
import { resolveReporter, type Config } from '../internals.js';
import { reporterOptionsOf } from './options.js';

/** What mocha-multi-reporters and cypress-multi-reporters have in common. */
interface MultiReporters {
  getOptions?(config: Config): { reporterEnabled?: string | string[] };
  getReporterOptions?(all: object, name: string): object;
}

const isOurs = (name: string): boolean => namesOurReporter(name, 'mocha');

function inMultiReporters(wrapper: MultiReporters, given: object): object | undefined {
  const all = wrapper.getOptions?.({ reporterOptions: given }) ?? {};
  const names = String(all.reporterEnabled).split(',');
  const name = names.map((listed) => listed.trim()).find(isOurs);
  return name ? wrapper.getReporterOptions?.(all, name) : undefined;
}

function inMochaMulti(given: object): object | undefined {
  const fromEnvironment = process.env.multi?.split(/\s+/).map((entry) => entry.split('=')) ?? [];
  const entries = Object.keys(given).length > 0 ? Object.entries(given) : fromEnvironment;
  for (const [name, setup] of entries as [string, string | { options?: object }][]) {
    if (isOurs(name)) return (typeof setup === 'object' && setup.options) || {};
    if (name !== 'mocha-multi' || typeof setup !== 'string') continue;
    const listed = JSON.parse(readSmallFile(path.resolve(setup), Infinity) ?? '{}') as object;
    const found = Object.keys(listed).length > 0 && inMochaMulti(listed);
    if (found) return found;
  }
  return undefined;
}

/** Gives nothing unless `reporter` is a wrapper that we know, and is set up to run us. */
export function optionsInWrapper(reporter: unknown, config: Config): object | undefined {
  if (typeof reporter !== 'string') return undefined;
  const given = reporterOptionsOf(config);
  if (/\b(mocha|cypress)-multi-reporters\b/.test(reporter)) {
    return inMultiReporters(resolveReporter(reporter).prototype as MultiReporters, given);
  }
  return /\bmocha-multi(?![\w-])/.test(reporter) ? inMochaMulti(given) : undefined;
}

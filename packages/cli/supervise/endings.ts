/** The words for how a child ended. */
import { FOLDER_VARIABLE } from '../../../shared/driver/environment.js';
import { plainText } from '../../../shared/model/text.js';
import type { ChildExit } from './supervise.js';

export const LAST_OUTPUT_HEADING = '\nThe last output was:\n';

/** Completes "the process …". */
export function howItEnded({ code, signal, forwarded, stopped }: ChildExit): string {
  if (stopped) return 'was stopped at the time limit';
  if (signal) return `was ended by ${signal}`;
  return `exited with status ${String(code)}${forwarded ? ` after ${forwarded}` : ''}`;
}

export function stoppedAt(timeLimit = ''): string {
  return `The run was stopped at its time limit (--timeout ${timeLimit}).\n`;
}

/** A signal may reach a worker first, and its framework then blames the worker. */
export function forwardingOf({ forwarded }: ChildExit): string {
  return forwarded ? `\ntestwire received ${forwarded}, and passed it on.\n` : '';
}

export function lastOutputOf({ lastOutput }: ChildExit): string {
  const output = plainText(lastOutput).trim();
  return output ? `${LAST_OUTPUT_HEADING}${output}\n` : '';
}

const HOW_TO_BE_HEARD = `testwire attaches to a framework through NODE_OPTIONS. Where it cannot, add the reporter to the config:
  Vitest      test: { reporters: ['default', 'testwire/vitest'] }
  Jest        reporters: ['default', 'testwire/jest']
  Mocha       reporter: 'testwire/mocha'
  Karma       plugins: [..., require('testwire/karma')], reporters: ['progress', 'subunit']
  Playwright  reporter: [['list'], ['testwire/playwright']]
  node:test   node --test --test-reporter=testwire/node
A program in between, such as a container, has to pass on the variable ${FOLDER_VARIABLE}.`;

export const NOBODY_SELECTED =
  'no testwire reporter took up the listing or selection, so the command may have run every test. ' +
  `Use "testwire <framework>", which needs no reporter, or do as follows.\n${HOW_TO_BE_HEARD}`;

interface Reported {
  /** The child is any command, and not a driver. */
  readonly wraps: boolean;
  /** Some run has reported. */
  readonly heard: boolean;
  readonly failed: boolean;
  /** Some run has failed as a whole. */
  readonly runFailed: boolean;
}

/** What is wrong with this ending that the report does not say yet. */
export function faultOf(exit: ChildExit, reported: Reported): string | undefined {
  const { wraps, heard, failed, runFailed } = reported;
  const ending = `${wraps ? 'command' : 'process'} ${howItEnded(exit)}`;
  // Whichever tests have failed, a signal may be why, or have kept further runs from starting.
  if (exit.forwarded && (wraps || exit.code !== 0)) return runFailed ? undefined : `The ${ending}`;
  if (heard) return exit.code === 0 || failed ? undefined : `No test failed, but the ${ending}`;
  if (exit.code !== 0) return `The ${ending}, and no testwire reporter was heard`;
  return `The ${ending}, but no testwire reporter was heard.\n${HOW_TO_BE_HEARD}`;
}

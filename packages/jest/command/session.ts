/** Jest loads our reporter and sequencer by their paths, so the driver leaves their state here. */
import type { Test } from '@jest/test-result';
import type { SelectingRun } from '../../../shared/driver/index.js';
import type { Declaration } from '../protocol.js';

export interface Sequencer {
  sort(tests: Test[]): Test[] | Promise<Test[]>;
}

export interface Session {
  readonly run: SelectingRun;
  readonly root: string;
  /** The project's own. */
  readonly Sequencer: new (options: unknown) => Sequencer;
  /** Set by the reporter. */
  answer?: (declaration: Declaration) => boolean[];
}

let current: Session | undefined;

export function beginSession(session: Session): void {
  current = session;
}

export function currentSession(): Session {
  if (!current) throw new Error('This module is only for the command "testwire jest".');
  return current;
}

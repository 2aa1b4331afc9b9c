/** Jest loads our reporter and sequencer by their paths, so the driver leaves their state here. */
import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import type { SelectingRun, Task } from '../../../shared/driver/index.js';
import type { Installation } from '../protocol.js';

export interface Sequencer {
  sort(tests: Test[]): Test[] | Promise<Test[]>;
}

export interface Session {
  readonly jest: Installation;
  readonly task: Task;
  readonly run: SelectingRun;
  readonly root: string;
  readonly projects: readonly Config.ProjectConfig[];
  /** The project's own. */
  readonly Sequencer: new (options: unknown) => Sequencer;
  /** Set by our sequencer: the suite has files, even if the selection has none of them. */
  hasFiles?: boolean;
}

let current: Session | undefined;

export function beginSession(session: Session): void {
  current = session;
}

export function currentSession(): Session {
  if (!current) throw new Error('This module is only for the command "testwire jest".');
  return current;
}

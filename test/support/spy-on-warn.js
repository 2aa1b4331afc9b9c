import { afterEach, beforeEach, vi } from 'vitest';
import * as files from '../../shared/process/files.ts';

/** Test files share their modules, so `vi.mock` would depend on their order. */
export function spyOnWarn() {
  beforeEach(() => void vi.spyOn(files, 'warn').mockImplementation(() => {}));
  afterEach(() => vi.restoreAllMocks());
}

import type { Options } from '../../../shared/options/options.js';
import type { Format } from '../../views/formats.js';

export const FRAMEWORKS = ['vitest', 'jest', 'mocha', 'karma', 'playwright', 'bryton'] as const;

export { WRAPPER } from '../../../shared/model/unfinished.js';

export type Framework = (typeof FRAMEWORKS)[number];

/** The flags of a run command, as they were typed. */
export interface RunFlags {
  readonly list?: boolean;
  readonly loadList?: string;
  readonly collect?: string[];
  readonly rerun?: string[];
  readonly split?: string;
  readonly timings?: string[];
  readonly retries?: string;
  readonly timeout?: string;
  readonly known?: string;
  readonly report?: string[];
  readonly github?: boolean;
  readonly format?: Format;
  readonly out?: string;
  readonly exitCode?: boolean;
  readonly attach?: boolean;
  readonly tag?: string[];
  readonly prefix?: string;
  readonly brackets?: Options['brackets'];
  readonly slug?: boolean;
  readonly separator?: string;
  readonly normalize?: string;
  readonly ascii?: boolean;
  readonly attachments?: Options['attachments'];
}

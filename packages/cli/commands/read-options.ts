import type { MergeFlags } from '../../reports/settle/merge.js';
import type { FilterFlags } from '../../views/filter.js';
import type { Format } from '../../views/formats.js';

export interface ShowFlags extends FilterFlags, MergeFlags {
  readonly attachments?: boolean;
}

export interface ListFlags extends FilterFlags, MergeFlags {
  readonly times?: boolean;
}

export interface ConvertFlags extends FilterFlags, MergeFlags {
  readonly to?: Format;
  readonly out?: string;
  readonly brackets?: 'keep' | 'braces';
  readonly addTag?: string[];
  readonly removeTag?: string[];
}

export interface CompareFlags extends MergeFlags {
  readonly to?: 'text' | 'markdown';
}

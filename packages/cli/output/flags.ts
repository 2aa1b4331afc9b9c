import type { MergeFlags } from '../input/merge.js';

export const TARGETS = [
  'subunit',
  'subunit1',
  'bryton',
  'junit',
  'html',
  'markdown',
  'github',
] as const;

export type Target = (typeof TARGETS)[number];

export interface FilterFlags {
  readonly status?: string[];
  readonly notStatus?: string[];
  readonly tag?: string[];
  readonly notTag?: string[];
  readonly id?: string[];
  readonly notId?: string[];
  readonly text?: string[];
  readonly notText?: string[];
}

export interface ShowFlags extends FilterFlags, MergeFlags {
  readonly attachments?: boolean;
}

export interface ListFlags extends FilterFlags, MergeFlags {
  readonly times?: boolean;
}

export interface ConvertFlags extends FilterFlags, MergeFlags {
  readonly to?: Target;
  readonly out?: string;
  readonly brackets?: 'keep' | 'braces';
  readonly addTag?: string[];
  readonly removeTag?: string[];
}

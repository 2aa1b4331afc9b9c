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

export interface ListFlags extends FilterFlags {
  readonly times?: boolean;
}

export interface ConvertFlags extends FilterFlags {
  readonly to: Target;
  readonly out?: string;
  readonly addTag?: string[];
  readonly removeTag?: string[];
}

/** The subunit v2 packet, and the constants of its wire form. */

/** In the order of their codes. */
export const STATUSES = [
  undefined,
  'exists',
  'inprogress',
  'success',
  'uxsuccess',
  'skip',
  'fail',
  'xfail',
] as const;

export type PacketStatus = NonNullable<(typeof STATUSES)[number]>;

export interface Timestamp {
  /** Since 1970, UTC. */
  readonly seconds: number;
  readonly nanoseconds: number;
}

export interface Packet {
  readonly status?: PacketStatus;
  readonly testId?: string;
  /** Whether the test can be run on its own. True by default. */
  readonly runnable?: boolean;
  readonly timestamp?: Timestamp;
  readonly tags?: readonly string[];
  readonly mimeType?: string;
  /** A file, or a part of one that continues in later packets of the same name. */
  readonly file?: { readonly name: string; readonly bytes: Uint8Array };
  /** Marks the last part of a file. */
  readonly eof?: boolean;
  readonly routeCode?: string;
}

export const SIGNATURE = 0xb3;
export const MAX_PACKET_BYTES = 4_194_303;
export const CHECKSUM_BYTES = 4;

export const FLAGS = {
  versionMask: 0xf000,
  version2: 0x2000,
  testId: 0x0800,
  routeCode: 0x0400,
  timestamp: 0x0200,
  runnable: 0x0100,
  tags: 0x0080,
  file: 0x0040,
  mimeType: 0x0020,
  eof: 0x0010,
  statusMask: 0x0007,
} as const;

/** Rounds to microseconds, which is all that a double holds of today's date. */
export function toTimestamp(milliseconds: number): Timestamp {
  const microseconds = Math.round(milliseconds * 1000);
  const seconds = Math.floor(microseconds / 1e6);
  return { seconds, nanoseconds: (microseconds - seconds * 1e6) * 1000 };
}

export function toMilliseconds({ seconds, nanoseconds }: Timestamp): number {
  return seconds * 1000 + nanoseconds / 1e6;
}

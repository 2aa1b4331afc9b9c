/** The most that a reader holds of one thing: a line, an attachment or a JSON document. */
export const MAX_HELD_BYTES = 256 * 2 ** 20;

/** Input that is refused outright, where damage would only be reported. */
export class Unreadable extends Error {}

export function checkHeld(bytes: number, what: string): void {
  if (bytes > MAX_HELD_BYTES) {
    throw new Unreadable(`${what} is over the limit of ${MAX_HELD_BYTES / 2 ** 20} MiB`);
  }
}

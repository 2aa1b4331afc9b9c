/** The user asked for something that cannot be done. The message says what to change. */
export class UsageError extends Error {
  override name = 'UsageError';
}

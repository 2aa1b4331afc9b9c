import { inspect } from 'node:util';

interface Related {
  /** Only one that quotes a stack, whose frames are then known not to be the error's own. */
  readonly message?: string;
  readonly cause?: string;
  readonly errors?: string[];
}

/** An error's cause and members as text, since JSON would drop them on the way from a worker. */
export function relatedErrors(error: unknown): Related {
  try {
    const { message, cause, errors } = error as Record<keyof Related, unknown>;
    return {
      message: typeof message === 'string' && /^[ \t]+at /m.test(message) ? message : undefined,
      cause: cause === undefined ? undefined : inspect(cause),
      errors: Array.isArray(errors) ? errors.map((member) => inspect(member)) : undefined,
    };
  } catch {
    return {};
  }
}

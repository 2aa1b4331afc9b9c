import { inspect } from 'node:util';

/** An error's cause and members as text, since JSON would drop them on the way from a worker. */
export function relatedErrors(error: unknown): { cause?: string; errors?: string[] } {
  try {
    const { cause, errors } = error as { cause?: unknown; errors?: unknown };
    return {
      cause: cause === undefined ? undefined : inspect(cause),
      errors: Array.isArray(errors) ? errors.map((member) => inspect(member)) : undefined,
    };
  } catch {
    return {};
  }
}

/**
 * The user's input is wrong. The message is a line or two that name the file or key, the cause
 * and the mend; the command line shows it without a stack trace and exits with 2.
 */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** What went wrong, from anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Throws the error again. If it is an input error, its message now starts with `source`. */
export function blame(source: string, error: unknown): never {
  throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error;
}

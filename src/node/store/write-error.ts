import { getSystemErrorMap } from "node:util";
import { codeOf, messageOf } from "../../common/errors.js";

/** A file could not be written. No fit is to blame, and the next would meet the same, so the work stops. */
export class WriteError extends Error {
  override readonly name = "WriteError";
  /** The system's, such as `ENOSPC`. */
  readonly code: string | undefined;

  constructor(
    readonly path: string,
    cause: unknown,
  ) {
    super(`${path}: this cannot be written (${inWords(cause)}).`, { cause });
    this.code = codeOf(cause);
  }
}

/** Does something to the file at `path`, and blames that file for any failure. */
export function writing<Result>(path: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw new WriteError(path, error);
  }
}

/** Node's own message names a system call and a temporary file, of which the user knows nothing. */
function inWords(cause: unknown): string {
  const known = [...getSystemErrorMap().values()].find(([code]) => code === codeOf(cause));
  return known ? known.join(": ") : messageOf(cause);
}

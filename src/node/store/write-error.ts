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
    remedy?: string,
  ) {
    super(`${path}: this cannot be written (${inWords(cause)}).${remedy ? ` ${remedy}` : ""}`, { cause });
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

/** What Windows says of a file that a spreadsheet, a virus scanner or a backup has open. */
const IN_USE = ["EPERM", "EBUSY", "EACCES"];
/** Milliseconds to wait before each further try. A scanner lets go within them. */
const WAITS = [20, 50, 100, 200, 400, 800];

/** Replaces, moves or removes the file at `path`. If that fails, the file is as it was. */
export function replacing(path: string, act: () => void, waits = WAITS): void {
  try {
    act();
  } catch (error) {
    if (!IN_USE.includes(codeOf(error) ?? "")) throw new WriteError(path, error);
    if (waits.length === 0) throw new WriteError(path, error, "If it is open in Excel or another program, close it.");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waits[0]);
    replacing(path, act, waits.slice(1));
  }
}

/** Node's own message names a system call and a temporary file, of which the user knows nothing. */
function inWords(cause: unknown): string {
  const known = [...getSystemErrorMap().values()].find(([code]) => code === codeOf(cause));
  return known ? known.join(": ") : messageOf(cause);
}

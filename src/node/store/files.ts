import { randomBytes } from "node:crypto";
import { appendFile, closeSync, fsyncSync, mkdirSync, openSync, readSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { Writable } from "node:stream";
import { fileSafe } from "../../common/file-safe.js";
import { replacing, WriteError, writing } from "./write-error.js";

/** Unique among all the processes that may write to one folder, on any host. */
export function uniqueName(): string {
  return `${new Date().toISOString().replace(/\D/g, "")}-${randomBytes(6).toString("hex")}`;
}

/**
 * Writes a file of the results folder whole or not at all: elsewhere first, and then renamed into place.
 *
 * @param write must end the stream, and settle when it has finished
 */
export async function writeWhole(folder: string, name: string, write: (out: Writable) => Promise<void>): Promise<void> {
  const [path, temporary] = [join(folder, name), join(folder, "store", "partial", uniqueName())];
  const descriptor = writing(path, () => {
    for (const file of [path, temporary]) mkdirSync(dirname(file), { recursive: true });
    return openSync(temporary, "wx");
  });
  // A file stream would close the descriptor when it fails, and by then its number may be another thread's.
  let appended: Promise<unknown> = Promise.resolve();
  const out = new Writable({
    write(chunk: Buffer, _encoding, done): void {
      appended = new Promise((resolve) => appendFile(descriptor, chunk, resolve)).then((error) =>
        done(error ? new WriteError(path, error) : null),
      );
    },
  });
  try {
    await write(out);
    writing(path, () => fsyncSync(descriptor));
    replacing(path, () => renameSync(temporary, path));
  } finally {
    out.destroy();
    await appended;
    rmSync(temporary, { force: true });
    writing(path, () => closeSync(descriptor));
  }
}

/** Each line that has its line end, and the byte at which it starts. A line is only lent. */
export function* linesOf(path: string): Generator<{ line: Buffer; offset: number }> {
  const file = openSync(path, "r");
  try {
    let buffer = Buffer.allocUnsafe(2 ** 20);
    for (let offset = 0; ; ) {
      const filled = buffer.subarray(0, readSync(file, buffer, 0, buffer.length, offset));
      let start = 0;
      for (let end = filled.indexOf(10); end >= 0; start = end + 1, end = filled.indexOf(10, start)) {
        yield { line: filled.subarray(start, end), offset: offset + start };
      }
      if (start === 0 && filled.length < buffer.length) return;
      if (start === 0) buffer = Buffer.allocUnsafe(2 * buffer.length);
      offset += start;
    }
  } finally {
    closeSync(file);
  }
}

/** A study's own folder within `parent`. Its name can lead nowhere else. */
export function folderFor(name: string, parent = "results"): string {
  return join(parent, fileSafe(name, 60));
}

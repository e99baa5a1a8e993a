import { randomBytes } from "node:crypto";
import { closeSync, createWriteStream, fsyncSync, mkdirSync, openSync, readSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Writable } from "node:stream";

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
  for (const file of [path, temporary]) mkdirSync(dirname(file), { recursive: true });
  const descriptor = openSync(temporary, "wx");
  try {
    await write(createWriteStream("", { fd: descriptor, autoClose: false }));
    fsyncSync(descriptor);
    renameSync(temporary, path);
  } finally {
    closeSync(descriptor);
    rmSync(temporary, { force: true });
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

/** Users' text as part of a file's name: letters and digits only, so that it can be no path, flag or command. */
export function fileSafe(text: string, length = 24): string {
  const safe = text.replace(/[^\p{L}\p{N}_.+-]+/gu, "_").replace(/^[.+-]+|\.+$/g, "_");
  return [...safe].slice(0, length).join("") || "_";
}

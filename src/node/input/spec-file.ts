import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { codeOf, InputError, messageOf, suggest } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { decodeText } from "../../data/text/encodings.js";
import { checkSpecBytes, parseSpec, type SpecOptions } from "../../spec/load.js";
import type { Spec } from "../../spec/spec.js";
import { PACKAGE_ROOT } from "../package-root.js";

/** @param given a path, or the name of a bundled experiment */
export function loadSpec(given: string, { set }: Pick<SpecOptions, "set"> = {}): Spec {
  const path = specPath(given);
  return parseSpec(decodeText(readLimited(path), path), { set, origin: path, folder: dirname(resolve(path)) });
}

/** The path as it was given, unless there is no file there and it names a bundled experiment such as `figure-5`. */
function specPath(given: string): string {
  // A folder of results may have the experiment's name.
  const isThere = existsSync(given);
  if (isThere && !statSync(given).isDirectory()) return given;
  const folder = join(PACKAGE_ROOT, "experiments");
  const bundled = readdirSync(folder).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
  const name = given.replace(/^experiments\//, "").replace(/\.yaml$/, "");
  if (bundled.includes(name)) return join(folder, `${name}.yaml`);
  if (isThere || !/^[\w-]+$/.test(given)) return given;
  throw new InputError(given, `there is no such file, nor such a bundled experiment. ${suggest(given, bundled)}`);
}

/** Reads no further than the limit, so that a huge file or an endless pipe costs nothing. */
function readLimited(path: string): Uint8Array {
  const bytes = Buffer.alloc(LIMITS.specBytes + 1);
  let size = 0;
  try {
    const file = openSync(path, "r");
    try {
      for (let got = 1; got > 0 && size < bytes.length; size += got)
        got = readSync(file, bytes, size, bytes.length - size, null);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    const causes: Record<string, string> = {
      ENOENT: "there is no such file.",
      EISDIR: "this is a folder, not a spec.",
    };
    throw new InputError(path, causes[codeOf(error) ?? ""] ?? `this cannot be read: ${messageOf(error)}`);
  }
  checkSpecBytes(size, path);
  return bytes.subarray(0, size);
}

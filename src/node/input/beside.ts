// How a folder of results stands to the files that it was made from.

import { realpath } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { InputError } from "../../common/errors.js";
import type { ByteSource, Files } from "../../data/files.js";
import { isOutput } from "../../study/manifest.js";

/** A path as a spec in `out` gives it, so that the folder names no place on this computer. */
export function seenFrom(out: string, path: string): string {
  return relative(resolve(out), resolve(path)).replaceAll(sep, "/");
}

/** Refuses any file that the results in `out` would replace, however a link leads to either. */
export function sparing(files: Files, out: string): Files {
  const real = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
  async function checked(source: ByteSource): Promise<ByteSource> {
    const paths = [source.identity, join(await real(dirname(source.path)), basename(source.path))];
    const folder = await real(out);
    if (!paths.some((path) => isOutput(seenFrom(folder, path)))) return source;
    throw new InputError(source.place, "the results would replace this file. Rename it, or choose another --out.");
  }
  return {
    ...files,
    named: async (...asked) => checked(await files.named(...asked)),
    matching: async (...asked) => Promise.all((await files.matching(...asked)).map(checked)),
  };
}

import { InputError } from "../../common/errors.js";
import type { ByteSource, Files } from "../files.js";
import type { DataSource, FileEntry } from "../options.js";

/** A file, with the entries that reach it and read it in one way. */
export interface FoundFile extends ByteSource, Pick<FileEntry, "scale" | "origin" | "sheet"> {
  /** The file's name, with as many folders as tell it from the others. */
  readonly name: string;
  readonly uses: readonly (Pick<FileEntry, "part" | "dataset"> & { readonly entry: number })[];
}

/** Patterns in the order given and their matches sorted, with each file once however it was reached. */
export async function findFiles({ files: entries, folder, place }: DataSource, files: Files): Promise<FoundFile[]> {
  if (entries.length === 0) throw new InputError(place, "no data file is named.");
  const found = new Map<string, Omit<FoundFile, "name">>();
  const firstReached = new Map<string, ByteSource>();
  for (const [entry, given] of entries.entries()) {
    const { file, part, dataset, ...own }: FileEntry = typeof given === "string" ? { file: given } : given;
    for (const match of await files.matching(file, folder, place)) {
      const source = firstReached.get(match.identity) ?? match;
      firstReached.set(match.identity, source);
      const key = JSON.stringify([match.identity, own.sheet, own.scale, own.origin]);
      const { uses = [] } = found.get(key) ?? {};
      const isNew = !uses.some((use) => use.part === part && use.dataset === dataset);
      found.set(key, { ...own, ...source, uses: isNew ? [...uses, { entry, part, dataset }] : uses });
    }
  }
  const names = distinctNames(Array.from(firstReached.values(), ({ path }) => path));
  return [...found.values()].map((file) => {
    const name = names.get(file.path) ?? file.path;
    return { ...file, name: file.sheet === undefined ? name : `${name}[${file.sheet}]` };
  });
}

function distinctNames(paths: readonly string[]): Map<string, string> {
  const names = new Map<string, string>();
  const parts = paths.map((path) => path.split(path.startsWith("/") ? "/" : /[\\/]/));
  for (let depth = 1; names.size < paths.length; depth++) {
    const tails = parts.map((path) => path.slice(-depth).join("/"));
    const uses = new Map<string, number>();
    for (const tail of tails) uses.set(tail, (uses.get(tail) ?? 0) + 1);
    for (const [i, path] of paths.entries()) {
      if (!names.has(path) && uses.get(tails[i]) === 1) names.set(path, tails[i]);
    }
  }
  return names;
}

import { realpath, stat } from "node:fs/promises";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { glob, isDynamicPattern } from "tinyglobby";
import { InputError } from "../common/errors.js";
import type { DataSource } from "./options.js";
import { naturalOrder } from "./order.js";

export interface DataFile {
  /** Absolute. */
  readonly path: string;
  /** The path as an error shows it. */
  readonly place: string;
  /** The file's name, with as many folders as tell it from the others. */
  readonly name: string;
}

/** Patterns in the order given and their matches sorted, with each file once however it was reached. */
export async function findFiles({ files, folder, place }: DataSource): Promise<DataFile[]> {
  if (files.length === 0) throw new InputError(place, "no data file is named.");
  const byIdentity = new Map<string, string>();
  for (const pattern of files) {
    for (const path of await matches(pattern, resolve(folder), place)) {
      const identity = await realpath(path).catch(() => path);
      if (!byIdentity.has(identity)) byIdentity.set(identity, path);
    }
  }
  const paths = [...byIdentity.values()];
  return distinctNames(paths).map((name, i) => ({ path: paths[i], place: shown(paths[i]), name }));
}

async function matches(pattern: string, folder: string, place: string): Promise<string[]> {
  const literal = resolve(folder, pattern);
  const found = await stat(literal).catch(() => undefined);
  if (found?.isDirectory()) {
    throw new InputError(
      place,
      `"${pattern}" is a folder. Name the files in it, as in "${pattern.replace(/\/$/, "")}/*.csv".`,
    );
  }
  if (found) return [literal];
  if (!pattern || !isDynamicPattern(pattern)) throw new InputError(place, `there is no file "${shown(literal)}".`);

  // The search starts below the pattern's plain folders, so that brackets in their names or in `folder` stay text.
  const parts = pattern.split("/");
  let [cwd, plain] = [isAbsolute(pattern) ? sep : folder, 0];
  while (plain < parts.length - 1 && (await stat(resolve(cwd, parts[plain])).catch(() => undefined))) {
    cwd = resolve(cwd, parts[plain++]);
  }
  const paths = await glob(parts.slice(plain).join("/"), { cwd, expandDirectories: false });
  if (paths.length === 0) throw new InputError(place, `no file matches "${pattern}" in ${shown(folder)}.`);
  return paths.sort(naturalOrder).map((path) => resolve(cwd, path));
}

function distinctNames(paths: readonly string[]): string[] {
  const names = new Map<string, string>();
  for (let depth = 1; names.size < paths.length; depth++) {
    const tails = paths.map((path) => path.split(sep).slice(-depth).join("/"));
    const uses = new Map<string, number>();
    for (const tail of tails) uses.set(tail, (uses.get(tail) ?? 0) + 1);
    for (const [i, path] of paths.entries()) {
      if (!names.has(path) && uses.get(tails[i]) === 1) names.set(path, tails[i]);
    }
  }
  return paths.map((path) => names.get(path) ?? path);
}

function shown(path: string): string {
  const near = relative(process.cwd(), path) || ".";
  return near.startsWith("..") ? path : near;
}

import { realpath, stat } from "node:fs/promises";
import { isAbsolute, parse, relative, resolve, sep } from "node:path";
import { glob, isDynamicPattern } from "tinyglobby";
import { InputError } from "../../common/errors.js";
import type { DataSource, FileEntry } from "../options.js";
import { naturalOrder } from "../order.js";
import type { DataFile } from "../text/text-file.js";

/** A file, with the entries that reach it and read it in one way. */
export interface FoundFile extends DataFile, Pick<FileEntry, "scale" | "origin" | "sheet"> {
  readonly uses: readonly (Pick<FileEntry, "part" | "dataset"> & { readonly entry: number })[];
}

/** Patterns in the order given and their matches sorted, with each file once however it was reached. */
export async function findFiles({ files, folder, place }: DataSource): Promise<FoundFile[]> {
  if (files.length === 0) throw new InputError(place, "no data file is named.");
  const found = new Map<string, Omit<FoundFile, "name">>();
  const firstPaths = new Map<string, string>();
  for (const [entry, given] of files.entries()) {
    const { file, part, dataset, ...own }: FileEntry = typeof given === "string" ? { file: given } : given;
    for (const match of await matches(file, resolve(folder), place)) {
      const identity = await identityOf(match);
      const path = firstPaths.get(identity) ?? match;
      firstPaths.set(identity, path);
      const key = JSON.stringify([identity, own.sheet, own.scale, own.origin]);
      const { uses = [] } = found.get(key) ?? {};
      const isNew = !uses.some((use) => use.part === part && use.dataset === dataset);
      found.set(key, { ...own, path, place: shown(path), uses: isNew ? [...uses, { entry, part, dataset }] : uses });
    }
  }
  const names = distinctNames([...firstPaths.values()]);
  return [...found.values()].map((file) => {
    const name = names.get(file.path) ?? file.path;
    return { ...file, name: file.sheet === undefined ? name : `${name}[${file.sheet}]` };
  });
}

/** The same for every path and link that leads to a file. */
export function identityOf(path: string): Promise<string> {
  return realpath(path).catch(() => path);
}

/** The path that a user wrote, or with a backslash, as Windows writes it, the same with slashes. */
export async function existingPath(written: string, folder: string): Promise<string | undefined> {
  for (const path of [written, withSlashes(written)].map((one) => resolve(folder, one))) {
    if (await stat(path).catch(() => undefined)) return path;
  }
  return undefined;
}

function withSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}

async function matches(pattern: string, folder: string, place: string): Promise<string[]> {
  const literal = await existingPath(pattern, folder);
  if (literal && (await stat(literal)).isDirectory()) {
    throw new InputError(
      place,
      `"${pattern}" is a folder. Name the files in it, as in "${pattern.replace(/\/$/, "")}/*.csv".`,
    );
  }
  if (literal) return [literal];
  // A backslash parts folders, as on Windows. Elsewhere it may also keep the next character from being a wildcard.
  const readings = new Set([...(sep === "/" ? [pattern] : []), withSlashes(pattern)]);
  const dynamic = [...readings].filter((one) => one && isDynamicPattern(one));
  if (dynamic.length === 0) throw new InputError(place, `there is no file "${shown(resolve(folder, pattern))}".`);
  for (const reading of dynamic) {
    const paths = await search(reading, folder);
    if (paths.length > 0) return paths;
  }
  throw new InputError(place, `no file matches "${pattern}"${isAbsolute(pattern) ? "" : ` in ${shown(folder)}`}.`);
}

async function search(pattern: string, folder: string): Promise<string[]> {
  // The search starts below the pattern's plain folders, so that brackets in their names or in `folder` stay text.
  const { root } = parse(pattern);
  const parts = pattern.slice(root.length).split("/");
  let [cwd, plain] = [resolve(folder, root), 0];
  while (plain < parts.length - 1 && (await stat(resolve(cwd, parts[plain])).catch(() => undefined))) {
    cwd = resolve(cwd, parts[plain++]);
  }
  const paths = await glob(parts.slice(plain).join("/"), { cwd, expandDirectories: false });
  return paths.sort(naturalOrder).map((path) => resolve(cwd, path));
}

function distinctNames(paths: readonly string[]): Map<string, string> {
  const names = new Map<string, string>();
  for (let depth = 1; names.size < paths.length; depth++) {
    const tails = paths.map((path) => path.split(sep).slice(-depth).join("/"));
    const uses = new Map<string, number>();
    for (const tail of tails) uses.set(tail, (uses.get(tail) ?? 0) + 1);
    for (const [i, path] of paths.entries()) {
      if (!names.has(path) && uses.get(tails[i]) === 1) names.set(path, tails[i]);
    }
  }
  return names;
}

function shown(path: string): string {
  const near = relative(process.cwd(), path) || ".";
  return near.startsWith("..") ? path : near;
}

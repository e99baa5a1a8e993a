import { createReadStream } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, parse, relative, resolve, sep } from "node:path";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError, suggest } from "../../common/errors.js";
import { printable, withoutControls } from "../../common/words.js";
import type { ByteSource, Files } from "../../data/files.js";
import { naturalOrder } from "../../data/order.js";

/** The files of this computer. A backslash in a path may part folders anywhere, as it does on Windows. */
export const disk: Files = {
  async named(written, folder, place) {
    const path = await existing(written, folder);
    if (!path) throw await noSuchFile(written, folder, place);
    if (await isFolder(path)) throw new InputError(place, `"${written}" is a folder. Name one file.`);
    return sourceAt(path);
  },

  async matching(pattern, folder, place) {
    const path = await existing(pattern, folder);
    if (path && (await isFolder(path))) {
      const example = `${pattern.replace(/\/$/, "")}/*.csv`;
      throw new InputError(place, `"${pattern}" is a folder. Name the files in it, as in "${example}".`);
    }
    return Promise.all((path ? [path] : await matches(pattern, resolve(folder), place)).map(sourceAt));
  },
};

async function sourceAt(path: string): Promise<ByteSource> {
  const [status, place] = [await stat(path), shown(path)];
  if (!status.isFile()) throw new InputError(place, "this is a pipe or a device. Save the data to a file first.");
  const stored = (highWaterMark: number) => createReadStream(path, { highWaterMark });
  // An error in either stream reaches whoever iterates over the last.
  const gunzipped = (chunkSize: number) => pipeline(stored(chunkSize), createGunzip({ chunkSize }), () => {});
  const identity = await realpath(path).catch(() => path);
  return { path, identity, folder: dirname(path), place, size: status.size, stored, gunzipped };
}

async function existing(written: string, folder: string): Promise<string | undefined> {
  for (const path of [written, withSlashes(written)].map((one) => resolve(folder, one))) {
    if (await exists(path)) return path;
  }
  return undefined;
}

async function noSuchFile(written: string, folder: string, place: string): Promise<InputError> {
  const path = resolve(folder, withSlashes(written));
  const hint = suggest(basename(path), (await readdir(dirname(path)).catch(() => [])).map(printable));
  const remedy = hint.startsWith("Did you mean") ? hint : "Correct the name.";
  return new InputError(place, `there is no file ${sought(written, folder)}. ${remedy}`);
}

async function matches(pattern: string, folder: string, place: string): Promise<string[]> {
  const { glob, isDynamicPattern } = await import("tinyglobby");
  // Outside Windows a backslash may also keep the next character from being a wildcard.
  const readings = new Set([...(sep === "/" ? [pattern] : []), withSlashes(pattern)]);
  const dynamic = [...readings].filter((one) => one && isDynamicPattern(one));
  if (dynamic.length === 0) throw await noSuchFile(pattern, folder, place);
  for (const reading of dynamic) {
    // The search starts below the pattern's plain folders, so that brackets in their names or in `folder` stay text.
    const { root } = parse(reading);
    const parts = reading.slice(root.length).split("/");
    let [cwd, plain] = [resolve(folder, root), 0];
    while (plain < parts.length - 1 && (await exists(resolve(cwd, parts[plain])))) cwd = resolve(cwd, parts[plain++]);
    const paths = await glob(parts.slice(plain).join("/"), { cwd, expandDirectories: false });
    if (paths.length > 0) return paths.sort(naturalOrder).map((path) => resolve(cwd, path));
  }
  throw new InputError(place, `no file matches ${sought(pattern, folder)}.`);
}

function sought(written: string, folder: string): string {
  return `"${withoutControls(written)}"${isAbsolute(written) || shown(folder) === "." ? "" : ` in ${shown(folder)}`}`;
}

const exists = (path: string): Promise<boolean> => stat(path).then(Boolean, () => false);
const isFolder = async (path: string): Promise<boolean> => (await stat(path)).isDirectory();
const withSlashes = (path: string): string => path.replaceAll("\\", "/");

function shown(path: string): string {
  const near = relative(process.cwd(), path) || ".";
  return near.startsWith("..") ? path : near;
}

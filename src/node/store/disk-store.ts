import { createReadStream, existsSync, readFileSync, renameSync, statSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { parse } from "fast-csv";
import type { Rows } from "../../common/csv.js";
import { codeOf, InputError } from "../../common/errors.js";
import type { Dataset } from "../../data/dataset.js";
import {
  FOREIGN,
  identityOf,
  MANIFEST,
  type Manifest,
  parseManifest,
  readManifest,
  studyOf,
} from "../../study/manifest.js";
import type { Prepared } from "../../study/prepare.js";
import type { Store } from "../../study/store.js";
import type { Measured } from "../../study/study.js";
import { writeCsv } from "../write-csv.js";
import { claiming } from "./claim.js";
import { keepDatasets, readKept } from "./datasets.js";
import { linesOf, writeWhole } from "./files.js";
import { Journal } from "./journal.js";
import { replacing } from "./write-error.js";

/** A folder of results, as docs/cluster.md describes it. A table whose name ends in `.gz` is gzipped. */
export class DiskStore extends Journal implements Store {
  placeOf(name?: string): string {
    return name === undefined ? this.folder : join(this.folder, name);
  }

  keepDatasets(source: Measured, datasets: readonly Dataset[]): Promise<void> {
    return keepDatasets(this.folder, source, datasets);
  }

  datasets(source: Measured): Promise<Dataset[]> {
    return readKept(this.folder, source);
  }

  write(name: string, contents: string | Rows): Promise<void> {
    return writeWhole(this.folder, name, async (out) => {
      if (typeof contents === "string") return pipeline([contents], out);
      if (!name.endsWith(".gz")) return writeCsv(out, contents);
      const zip = createGzip({ level: 1 });
      await Promise.all([writeCsv(zip, contents), pipeline(zip, out)]);
    });
  }

  has(name: string): boolean {
    return existsSync(this.placeOf(name));
  }

  text(name: string): string | undefined {
    try {
      return readFileSync(this.placeOf(name), "utf8");
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      throw codeOf(error) === "ENOTDIR"
        ? new InputError(this.folder, "this is a file, not a folder of results.")
        : error;
    }
  }

  rows(name: string): Rows {
    const rows = parse();
    const unzip = name.endsWith(".gz") ? [createGunzip()] : [];
    // A failure destroys `rows`, and so reaches whoever reads them.
    pipeline([createReadStream(this.placeOf(name)), ...unzip, rows]).catch(() => {});
    return rows;
  }

  move(name: string, to?: string): void {
    const path = this.placeOf(name);
    try {
      replacing(path, () => (to ? renameSync(path, this.placeOf(to)) : unlinkSync(path)));
    } catch (error) {
      if (codeOf(error) !== "ENOENT") throw error;
    }
  }
}

/** Another program's folder, or one of a newer format, is refused untouched. */
function storeIn(folder: string): DiskStore {
  const store = new DiskStore(folder);
  // Beside a store, a manifest that cannot be read is vjump's own, cut short by a crash.
  if (!readManifest(store) && existsSync(store.placeOf(MANIFEST)) && !existsSync(store.placeOf("store")))
    throw new InputError(store.placeOf(MANIFEST), FOREIGN);
  return store;
}

/** Keeps other commands from a folder for as long as `use` takes, except those that work on the same manifest. */
export async function holding<Result>(
  folder: string,
  manifest: Manifest | undefined,
  use: () => Promise<Result>,
): Promise<Result> {
  storeIn(folder);
  return claiming(folder, manifest && identityOf(manifest), use);
}

/** Opens a folder for as long as `use` takes. */
export async function withStore<Result>(folder: string, use: (store: Store) => Promise<Result>): Promise<Result> {
  const store = storeIn(folder);
  try {
    await store.scan();
    return await use(store);
  } finally {
    store.close();
  }
}

/** Whether a file that was given as a spec is a manifest, by its first lines. */
export function isManifest(path: string): boolean {
  if (!path.endsWith(".json") || !statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  for (const { line, offset } of linesOf(path)) {
    if (line.toString() === '  "product": "vjump",') return true;
    if (offset > 64) break;
  }
  return false;
}

/** The study that a manifest holds, with the data that `folder` has kept. It needs neither the spec nor its files. */
export async function prepareStored(path: string, folder: string): Promise<Prepared> {
  const manifest = parseManifest(readFileSync(path, "utf8"), path);
  if (!manifest) throw new InputError(path, "this manifest is damaged. Run the spec instead.");
  const measured = new Map<Measured, readonly Dataset[]>();
  for (const source of manifest.plan.sources)
    if (source.kind === "measured") measured.set(source, await readKept(folder, source));
  return { study: studyOf(manifest), measured };
}

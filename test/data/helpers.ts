import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";
import type { Dataset } from "../../src/data/dataset.js";
import type { DataSource } from "../../src/data/options.js";
import { readDatasets } from "../../src/data/read/read-datasets.js";

export const SAMPLES = fileURLToPath(new URL("../fixtures/tracks/", import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), "vjump-data-"));
afterAll(() => rmSync(scratch, { recursive: true }));

export function sample(name: string): string {
  return readFileSync(join(SAMPLES, name), "utf8");
}

/** A new folder that holds these files. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  const folder = mkdtempSync(join(scratch, "case-"));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export function readAll(files: Record<string, string | Uint8Array>, options: Partial<DataSource> = {}) {
  return readDatasets({ files: Object.keys(files), folder: folderWith(files), place: "data.files", ...options });
}

/** Reads one file, named `a.csv` whatever it holds, into plain arrays. */
export async function read(contents: string | Uint8Array, options: Partial<DataSource> = {}) {
  const { datasets, files, warnings } = await readAll({ "a.csv": contents }, options);
  return { ...plain(datasets[0]), summary: files[0], warnings };
}

export function plain({ increments, lengths, tracks, firstFrames, origins }: Dataset) {
  return {
    increments: [...increments],
    lengths: [...lengths],
    tracks,
    firstFrames: [...firstFrames],
    origins: [...origins],
  };
}

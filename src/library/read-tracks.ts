import type { NamedDataset } from "../data/dataset.js";
import type { DataSource } from "../data/options.js";
import type { FileSummary } from "../data/summary.js";

import { specOf } from "./arguments.js";

export type ReadTracksOptions = Omit<DataSource, "files" | "folder" | "place">;

/** Reads files of any known format. Paths and glob patterns are relative to the working folder. */
export async function readTracks(
  files: string | readonly string[],
  options: ReadTracksOptions = {},
): Promise<{ datasets: NamedDataset[]; files: FileSummary[]; warnings: string[] }> {
  const { dt, ...keys } = options;
  const paths = [files].flat();
  specOf("readTracks", { dt: dt ?? 1, data: { files: "none", ...keys } });
  const { readDatasets } = await import("../data/read/read-datasets.js");
  return readDatasets({ ...options, files: paths, folder: process.cwd(), place: "readTracks" });
}

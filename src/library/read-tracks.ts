import type { LikelihoodName } from "../../kernels/backend.js";
import type { NamedDataset } from "../data/dataset.js";
import type { DataSource, FOR_CAMERA } from "../data/options.js";
import type { FileSummary } from "../data/summary.js";
import { disk } from "../node/input/disk.js";
import { checkObject, checkTexts, specOf } from "./arguments.js";

export interface ReadTracksOptions extends Omit<DataSource, "files" | "folder" | "place" | keyof typeof FOR_CAMERA> {
  /** Under `camera`, which `axis: plane` implies, tracks go on across gaps and `axis: auto` may choose the plane. */
  likelihood?: LikelihoodName;
}

/** Reads files of any known format. Paths and glob patterns are relative to the working folder. */
export async function readTracks(
  files: string | readonly string[],
  options: ReadTracksOptions = {},
): Promise<{ datasets: NamedDataset[]; files: FileSummary[]; warnings: string[] }> {
  const paths = [files].flat();
  checkTexts("readTracks: files", paths, "a path, or a list of paths");
  checkObject("readTracks: options", options, "{ scale: 0.1 }");
  const { dt, likelihood = options.axis === "plane" ? "camera" : undefined, ...keys } = options;
  const { source } = specOf("readTracks", { dt: dt ?? 1, likelihood, data: { ...keys, files: "none" } }).conditions[0];
  const { readDatasets } = await import("../data/read/read-datasets.js");
  return readDatasets({ ...(source as DataSource), dt, files: paths, place: "readTracks" }, disk);
}

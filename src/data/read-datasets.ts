import { LIMITS } from "../common/limits.js";
import type { NamedDataset } from "./dataset.js";
import { findFiles } from "./find-files.js";
import type { DataSource } from "./options.js";
import { type FileContents, readFile } from "./read-file.js";
import { refuseOversized, tooManyIncrements } from "./size-check.js";
import type { FileSummary } from "./summary.js";
import { openText, type TextFile } from "./text/text-file.js";
import { byTrack, pool } from "./tracks/segments.js";
import { poolingWarnings } from "./warnings.js";

/** Reads track files into the datasets that `source.per` asks for, in an order that depends only on their names. */
export async function readDatasets(
  source: DataSource,
): Promise<{ datasets: NamedDataset[]; files: FileSummary[]; warnings: string[] }> {
  const datasets: NamedDataset[] = [];
  const files: FileSummary[] = [];
  const warnings: string[] = [];
  for await (const { dataset, summary, warnings: doubts } of readFiles(source)) {
    files.push(summary);
    warnings.push(...doubts);
    if (source.per !== "track") datasets.push({ name: summary.name, ...dataset });
    else for (const part of byTrack(dataset)) datasets.push({ name: `${summary.name}#${part.tracks[0]}`, ...part });
  }
  if (source.per !== "all") return { datasets, files, warnings };

  // Track 1 of one file is not track 1 of the next.
  const parts = datasets.map(({ name, ...dataset }) =>
    datasets.length > 1 ? { ...dataset, tracks: dataset.tracks.map((track) => `${name}#${track}`) } : dataset,
  );
  return { datasets: [{ name: "all", ...pool(parts) }], files, warnings: [...warnings, ...poolingWarnings(files)] };
}

/** Each file in turn, within the limits. Those that are cheap to check are checked for all before any is parsed. */
export async function* readFiles(source: DataSource): AsyncGenerator<FileContents> {
  const files: TextFile[] = [];
  for (const file of await findFiles(source)) files.push(await openText(file, source.encoding));
  await refuseOversized(files, source);

  let pooled = 0;
  for (const file of files) {
    const contents = await readFile(file, source);
    const size = contents.dataset.increments.length;
    pooled = source.per === "all" ? pooled + size : size;
    if (pooled > LIMITS.increments && (source.per !== "track" || hasOversizedTrack(contents))) {
      throw tooManyIncrements(file.place, source.per);
    }
    yield contents;
  }
}

function hasOversizedTrack({ dataset }: FileContents): boolean {
  for (const { increments } of byTrack(dataset)) if (increments.length > LIMITS.increments) return true;
  return false;
}

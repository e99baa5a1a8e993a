// A copy of the measured data, so that a report needs nothing but its folder.

import { createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { InputError, messageOf } from "../../common/errors.js";
import type { Dataset } from "../../data/dataset.js";
import { datasetLines, datasetsFile, parseDataset } from "../../study/store-lines.js";
import type { Measured } from "../../study/study.js";
import { writeWhole } from "./files.js";

export async function keepDatasets(folder: string, source: Measured, datasets: readonly Dataset[]): Promise<void> {
  if (existsSync(join(folder, datasetsFile(source.digest)))) return;
  const lines = datasetLines(datasets, (bytes) => Buffer.from(bytes).toString("base64"));
  await writeWhole(folder, datasetsFile(source.digest), (out) => pipeline(lines, createGzip({ level: 1 }), out));
}

export async function readKept(folder: string, source: Measured): Promise<Dataset[]> {
  const path = join(folder, datasetsFile(source.digest));
  const datasets: Dataset[] = [];
  try {
    const text = createGunzip();
    createReadStream(path)
      .on("error", (error) => text.destroy(error))
      .pipe(text);
    for await (const line of createInterface({ input: text })) {
      datasets.push(parseDataset(line, (packed) => Buffer.from(packed, "base64")));
    }
  } catch (error) {
    throw new InputError(
      path,
      `the stored copy of the data cannot be read (${messageOf(error)}). Delete it, and run the study again.`,
    );
  }
  return datasets;
}

// Hundreds of analyses would spend most of their time starting up and compiling. These share one process.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fitAnalysis, readForAnalysis } from "../../dist/src/analysis/analyse.js";
import { openAnalysis } from "../../dist/src/analysis/analysis.js";
import { chooseAxisAndModel } from "../../dist/src/analysis/search/axes.js";
import { cpuBackend } from "../../dist/src/node/backends.js";
import { disk } from "../../dist/src/node/input/disk.js";
import { fitModels } from "../../dist/src/study/fit-models.js";
import { MemoryStore } from "../../dist/src/study/memory-store.js";
import { inThreadExecutor } from "../../dist/src/study/workspace.js";
import { newFolder } from "../tools.js";

const newWorkspace = () => ({ store: new MemoryStore(), executorFor: () => inThreadExecutor(cpuBackend("simd")) });
const read = (source) => readForAnalysis("tracks", { folder: ".", place: "validate", ...source }, disk);

/** @param source as the library takes it, with `files` */
export async function analysed(source) {
  const workspace = newWorkspace();
  await fitAnalysis(await read(source), workspace);
  return openAnalysis(workspace.store);
}

export function fileWith(text) {
  const file = join(newFolder(), "tracks.csv");
  writeFileSync(file, text);
  return file;
}

/** The kind of motion that the search chooses, with no posterior. */
export async function kindIn(text) {
  const [{ experiment, given }, workspace] = [await read({ files: [fileWith(text)], dt: 1 }), newWorkspace()];
  return (await chooseAxisAndModel(experiment, given, (_, requests) => fitModels(requests, workspace))).chosen.kind;
}

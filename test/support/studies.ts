import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseSpec } from "../../src/spec/load.js";
import { prepare } from "../../src/study/prepare.js";
import { folderWith } from "./command.js";
import { fitInFolder, reportStudy } from "./folders.js";
import { STUDY } from "./specs.js";

export const prepared = (...set) => prepare(parseSpec(STUDY, { set }));

export const manifestOf = (out) => JSON.parse(readFileSync(join(out, "manifest.json"), "utf8"));

/** Fits a study and writes its tables. The page would cost more than all the rest. */
export async function complete(study, options, choose) {
  const warnings = [];
  const progress = await fitInFolder(study, { ...options, onWarning: (text) => warnings.push(text) }, choose);
  return { ...progress, warnings, report: await reportStudy(options.out, { page: false }) };
}

/** The results of `STUDY`, to compare others with. Change only a copy. */
export const first = folderWith();
await complete(await prepared(), { out: first, workers: 1 });

export function copyOfFirst() {
  const out = folderWith();
  cpSync(first, out, { recursive: true });
  return out;
}

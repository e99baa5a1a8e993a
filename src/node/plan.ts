import { statSync } from "node:fs";
import { resolve } from "node:path";
import { isAnalysis, openAnalysis } from "../analysis/analysis.js";
import { InputError } from "../common/errors.js";
import { planFiles } from "../planning/output/files.js";
import type { Plan } from "../planning/output/plan.js";
import { pilotSource } from "../planning/pilot.js";
import { makePlan, specToPlan } from "../planning/plan.js";
import type { Question } from "../planning/question.js";
import type { Source } from "../planning/source.js";
import { inFolder, type RunOptions, writeReport } from "./folder.js";
import { loadSpec } from "./input/spec-file.js";
import { holding, withStore } from "./store/disk-store.js";
import { folderFor } from "./store/files.js";

/**
 * @param given a spec, the name of a bundled experiment, or the folder of an analysis
 * @param set the user's changes to it
 */
export async function openSource(given: string, { select }: Question, set: readonly string[]): Promise<Source> {
  if (!statSync(given, { throwIfNoEntry: false })?.isDirectory())
    return { load: (changes) => loadSpec(given, { set: [...set, ...changes] }) };
  return withStore(given, async (store) => {
    if (isAnalysis(store)) return pilotSource({ ...(await openAnalysis(store)), folder: resolve(given) }, select, set);
    const cause = "this folder holds no finished analysis. Give the folder that `vjump analyse` wrote, or a spec.";
    throw new InputError(given, cause);
  });
}

/** Makes a plan in a folder, and writes its table and page there. */
export async function runPlan(
  source: Source,
  question: Question,
  options: Partial<RunOptions>,
  onPoint?: Parameters<typeof makePlan>[3],
): Promise<Plan & { readonly out: string }> {
  const { out = folderFor(`${specToPlan(source, question).name}-plan`) } = options;
  return holding(out, undefined, async () => {
    await inFolder({ ...options, out }, (workspace) => makePlan(source, question, workspace, onPoint));
    return { ...(await writeReport(out, planFiles)), out };
  });
}

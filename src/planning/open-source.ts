import { statSync } from "node:fs";
import { isAnalysis, openAnalysis } from "../analysis/analysis.js";
import { InputError } from "../common/errors.js";
import { loadSpec, specPath } from "../node/input/spec-file.js";
import { pilotSource } from "./pilot.js";
import type { Question } from "./question.js";
import type { Source } from "./source.js";

/**
 * @param given a spec, the name of a bundled experiment, or the folder of an analysis
 * @param set the user's changes to it
 */
export async function openSource(given: string, { select }: Question, set: readonly string[]): Promise<Source> {
  if (isAnalysis(given)) return pilotSource(await openAnalysis(given), select, set);
  if (statSync(given, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(
      given,
      "this folder holds no finished analysis. Give the folder that `vjump analyse` wrote, or a spec.",
    );
  const path = specPath(given);
  return { load: (changes) => loadSpec(path, { set: [...set, ...changes] }) };
}

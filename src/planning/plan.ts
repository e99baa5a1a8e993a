import type { chooseExecutor } from "../node/choose.js";
import { folderFor } from "../node/store/files.js";
import { detectGoal } from "./goals/detect.js";
import type { Goal, Setting } from "./goals/goal.js";
import { selectGoal } from "./goals/select.js";
import { withinGoal } from "./goals/within.js";
import { conclude } from "./output/conclusion.js";
import { checkFolder, writePlan } from "./output/folder.js";
import type { Plan } from "./output/plan.js";
import type { Question } from "./question.js";
import { ladderOf } from "./search/ladder.js";
import { type Point, search } from "./search/search.js";
import { conditionOf, type Source } from "./source.js";
import { type TrialOptions, Trials } from "./trials.js";
import { type Variable, variableOf } from "./variables.js";

export interface PlanSettings extends Partial<TrialOptions> {
  /** Is told the experiments so far at a value, each time that there are more. */
  readonly onPoint?: (point: Point, variable: Variable) => void;
}

/**
 * Finds the least effort that meets a goal, and writes the plan's folder. The search is a function of what its
 * experiments give, so one that was stopped retraces its steps through the store and goes on.
 *
 * @param choose a seam for tests
 */
export async function makePlan(
  source: Source,
  question: Question,
  settings: PlanSettings,
  choose?: typeof chooseExecutor,
): Promise<Plan> {
  // Only the evidence needs a posterior, which would cost many times the best fit.
  const { criterion = "BIC" } = question;
  const base = [
    `method=${criterion === "evidence" ? "importance" : "optimize"}`,
    `criteria=[${criterion}]`,
    "save=[]",
    "tests=[]",
  ];
  const spec = source.load(base);
  const own = conditionOf(spec);
  const variable = variableOf(question, own.source, source.pilot);
  const { out = folderFor(`${spec.name}-plan`) } = settings;
  checkFolder(out);

  const trials = new Trials({ ...settings, out }, choose);
  const conditionAt: Setting["conditionAt"] = (value) => ({
    ...conditionOf(source.load([...base, ...variable.settings(value)])),
    values: [variable.name === "replicates" ? "any" : String(value), "given"],
  });
  const setting = { question, variable, pilot: source.pilot, own, conditionAt, trials };
  const goal = goalOf(setting);
  try {
    const found = await search(
      ladderOf(variable.extent),
      question.power,
      question.datasets,
      async (value, datasets) => {
        const successes = await goal.successes(value, datasets);
        settings.onPoint?.({ value, datasets, successes }, variable);
        return successes;
      },
    );
    const conclusion = await conclude(found, goal, setting);
    const plan = { name: spec.name, out, variable, power: question.power, ...found, conclusion, fits: trials.fits };
    await writePlan(plan, { ...spec, variables: ["value", "group"], conditions: trials.conditions }, question);
    return plan;
  } finally {
    await trials.close();
  }
}

function goalOf(setting: Setting): Goal {
  const { select, within, detect } = setting.question;
  if (select !== undefined) return selectGoal(select, setting);
  const [[name, number]] = Object.entries(within ?? detect ?? {});
  return (within ? withinGoal : detectGoal)(name, number, setting);
}

import { likelihoodWarnings } from "../spec/likelihoods.js";
import type { Spec } from "../spec/spec.js";
import type { Workspace } from "../study/workspace.js";
import { detectGoal } from "./goals/detect.js";
import type { Goal, Setting } from "./goals/goal.js";
import { selectGoal } from "./goals/select.js";
import { withinGoal } from "./goals/within.js";
import { conclude } from "./output/conclusion.js";
import { checkStore, storePlan } from "./output/files.js";
import type { Question } from "./question.js";
import { ladderOf } from "./search/ladder.js";
import { type Point, search } from "./search/search.js";
import { conditionOf, type Source } from "./source.js";
import { Trials } from "./trials.js";
import { type Variable, variableOf } from "./variables.js";

/** The source's spec, as a plan fits it. Only the evidence needs a posterior, which costs many times the best fit. */
export function specToPlan(source: Source, { criterion = "BIC" }: Question, set: readonly string[] = []): Spec {
  const method = criterion === "evidence" ? "importance" : "optimize";
  return source.load([`method=${method}`, `criteria=[${criterion}]`, "save=[]", "tests=[]", ...set]);
}

/**
 * Finds the least effort that meets a goal, and stores it for `planFiles`. The search is a function of what its
 * experiments give, so one that was stopped retraces its steps through the store and goes on.
 *
 * @param onPoint is told the experiments so far at a value, each time that there are more
 */
export async function makePlan(
  source: Source,
  question: Question,
  workspace: Workspace,
  onPoint?: (point: Point, variable: Variable) => void,
): Promise<void> {
  const spec = specToPlan(source, question);
  const own = conditionOf(spec);
  const variable = variableOf(question, own.source, source.pilot);
  checkStore(workspace.store);
  for (const warning of likelihoodWarnings(source.pilot ? [] : [own])) workspace.onWarning?.(warning);

  const trials = new Trials(workspace);
  const conditionAt: Setting["conditionAt"] = (value) => ({
    ...conditionOf(specToPlan(source, question, variable.settings(value))),
    values: [variable.name === "replicates" ? "any" : String(value), "given"],
  });
  const setting = { question, variable, pilot: source.pilot, own, conditionAt, trials };
  const goal = goalOf(setting);
  const { power, datasets: budget } = question;
  const found = await search(ladderOf(variable.extent), power, budget, async (value, datasets) => {
    const successes = await goal.successes(value, datasets);
    onPoint?.({ value, datasets, successes }, variable);
    return successes;
  });
  const conclusion = await conclude(found, goal, setting);
  const plan = { name: spec.name, variable, power, ...found, conclusion, fits: trials.fits };
  await storePlan(
    workspace.store,
    plan,
    { ...spec, variables: ["value", "group"], conditions: trials.conditions },
    question,
  );
}

function goalOf(setting: Setting): Goal {
  const { select, within, detect } = setting.question;
  if (select !== undefined) return selectGoal(select, setting);
  const [[name, number]] = Object.entries(within ?? detect ?? {});
  return (within ? withinGoal : detectGoal)(name, number, setting);
}

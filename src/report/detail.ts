import type { Motion } from "../../kernels/motion.js";
import type { Dataset } from "../data/dataset.js";
import { type Criterion, criterionValue, select } from "../inference/criteria.js";
import { Predictive } from "../inference/predictive.js";
import { checkResiduals, type ResidualChecks } from "../inference/residuals.js";
import { Random } from "../model/random.js";
import { conditionLabel } from "./axes.js";
import { fittedMotion, type Outcome, type Success, successesOf } from "./results.js";
import type { Summary } from "./summary.js";

/** Only the leading models of a dataset are checked and drawn. */
const MOST_MODELS = 3;

export interface Examined extends Success {
  readonly motion: Motion;
  readonly predictive: Predictive;
  readonly checks?: ResidualChecks;
}

/** One dataset, looked at closely. */
export interface Detail {
  readonly outcome: Outcome;
  readonly title: string;
  readonly data: Dataset;
  /** The preferred model first. */
  readonly models: readonly Examined[];
}

export function titleOf({ run }: Outcome, { study, axes }: Summary): string {
  const name = run.condition.source.kind === "simulated" ? `Dataset ${run.dataset}` : run.dataset;
  return axes.length > 0 ? `${name} (${conditionLabel(study, axes, run.condition.values)})` : name;
}

/** Best first. Where the criteria choose differently, the simplest of their choices leads. */
export function ranked(successes: readonly Success[], criteria: readonly Criterion[]): Success[] {
  const chosen = criteria
    .flatMap((criterion) => successes[select(criterion, successes)] ?? [])
    .sort((a, b) => a.k - b.k);
  const value = (success: Success): number => criterionValue(criteria[0], success);
  return [...new Set([...chosen, ...successes.toSorted((a, b) => value(a) - value(b) || a.k - b.k)])];
}

export function detailOf(outcome: Outcome, data: Dataset, summary: Summary): Detail {
  const { run } = outcome;
  const models = ranked(successesOf(outcome), summary.criteria)
    .slice(0, MOST_MODELS)
    .map((success) => {
      const motion = fittedMotion(success, run);
      const predictive = new Predictive(motion, run.condition.fitting.switches);
      const checks = checkResiduals(motion, predictive, data, new Random("residuals", run.address, success.model.name));
      return { ...success, motion, predictive, checks };
    });
  return { outcome, title: titleOf(outcome, summary), data, models };
}

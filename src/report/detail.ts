import type { Motion } from "../../kernels/motion.js";
import { likelyIncrements } from "../../kernels/reference/densities/step-table.js";
import { filterFor } from "../../kernels/reference/likelihood.js";
import type { Dataset } from "../data/dataset.js";
import { incrementDensity } from "../inference/checks/predictive.js";
import { checkResiduals, type ResidualChecks } from "../inference/checks/residuals.js";
import { type Criterion, criterionValue, select } from "../inference/criteria.js";
import { Random } from "../model/random.js";
import { startOf } from "../model/simulate.js";
import { conditionLabel } from "./axes.js";
import { fittedMotion, type Outcome, type Success, successesOf } from "./results.js";
import type { Summary } from "./summary.js";

/** Only the leading models of a dataset are checked and drawn. */
const MOST_MODELS = 3;

export interface CheckedFit extends Success {
  readonly motion: Motion;
  /** The fitted density of an increment, as [increment, density]. */
  readonly density: readonly (readonly [number, number])[];
  readonly checks?: ResidualChecks;
}

/** One dataset, looked at closely. */
export interface Detail {
  readonly outcome: Outcome;
  readonly title: string;
  readonly data: Dataset;
  /** The preferred model first. */
  readonly models: readonly CheckedFit[];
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
      const filter = filterFor(motion, data, run.condition.fitting, "rough");
      const points = likelyIncrements(motion, startOf(motion));
      const density = Array.from(incrementDensity(filter, points), (height, j) => [points[j], height] as const);
      const checks = checkResiduals(motion, filter, data, new Random("residuals", run.address, success.model.name));
      return { ...success, motion, density, checks };
    });
  return { outcome, title: titleOf(outcome, summary), data, models };
}

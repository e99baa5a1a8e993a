import { FOLLOWS_RUNS } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { measurementOf } from "../../kernels/positions/measurement.js";
import { filterFor } from "../../kernels/reference/likelihood.js";
import type { Dataset } from "../data/dataset.js";
import type { Units } from "../data/stated-units.js";
import type { Finding } from "../findings/finding.js";
import { incrementDensity } from "../inference/checks/predictive.js";
import { checkResiduals, type ResidualChecks } from "../inference/checks/residuals.js";
import { estimated, trueValue } from "../model/model.js";
import { extentOf } from "../model/priors.js";
import { Random } from "../model/random.js";
import { Space } from "../model/space.js";
import { type FittedDataset, fittedMotion, ranked, type Success, successesOf } from "../study/results.js";
import { type Task, truthOf } from "../study/study.js";
import { conditionLabel } from "./axes.js";
import { type Outlier, outliersIn } from "./derived/outliers.js";
import type { Summary } from "./summary.js";
import { unitsOf } from "./units.js";

/** Only the leading models of a dataset are checked and drawn. */
const MOST_MODELS = 3;

export interface CheckedFit extends Success {
  readonly motion: Motion;
  readonly units: Units;
  /** [k] Whether each estimate lies on a bound of what the model allows. */
  readonly onBound: readonly boolean[];
  /** [k] For simulated data. NaN where the truth has no such parameter. */
  readonly truth?: readonly number[];
  readonly outliers: readonly Outlier[];
  /** The least and the greatest σ of any track. They differ only under `precision: track`. */
  readonly sigmas: readonly [least: number, greatest: number];
  readonly isPlanar: boolean;
  /** The fitted density of an increment, as [increment, density]. The camera likelihood has no formula for it. */
  readonly density?: readonly (readonly [number, number])[];
  readonly checks?: ResidualChecks;
}

/** One dataset, looked at closely. */
export interface Detail {
  readonly outcome: FittedDataset;
  readonly title: string;
  readonly data: Dataset;
  /** The preferred model first. */
  readonly models: readonly CheckedFit[];
  /** The preferred model's assumptions that these data break, gravest first. */
  readonly broken: readonly Finding[];
}

export function titleOf({ task }: FittedDataset, { study, axes }: Summary): string {
  const name = task.condition.source.kind === "simulated" ? `Dataset ${task.dataset}` : task.dataset;
  return axes.length > 0 ? `${name} (${conditionLabel(study, axes, task.condition.values)})` : name;
}

export function detailOf(outcome: FittedDataset, data: Dataset, summary: Summary): Detail {
  const { task } = outcome;
  // Residual checks are dear. One example among many simulated datasets needs only a brief one, of its best model.
  const isExample = task.condition.source.kind === "simulated" && summary.provenance.runs.total > 1;
  const models = ranked(successesOf(outcome), summary.criteria)
    .slice(0, MOST_MODELS)
    .map((success, rank) => checkedFit(success, task, data, isExample ? rank === 0 && "brief" : "full"));
  const broken = summary.brokenIn.get(task.key) ?? [];
  return { outcome, title: titleOf(outcome, summary), data, models, broken };
}

export function checkedFit(
  success: Success,
  task: Task,
  data: Dataset,
  depth: "full" | "brief" | false = "full",
): CheckedFit {
  const { model, fit } = success;
  const { source, fitting } = task.condition;
  const motion = fittedMotion(success, task);
  const filter = filterFor(motion, data, fitting, "rough");
  const { factors } = measurementOf(data, fitting);
  const distinct = Float64Array.from(new Set(factors)).sort();
  const cube = new Space(model, extentOf(data, fitting)).toCube(Float64Array.from(fit.estimates, ({ mle }) => mle));
  const random = new Random("residuals", task.address, model.name);
  const truth = source.kind === "simulated" ? truthOf(source, task.index) : undefined;
  return {
    ...success,
    motion,
    units: unitsOf(source),
    onBound: Array.from(cube, (place) => Math.min(place, 1 - place) < 1e-4),
    truth: truth && estimated(model).map((parameter) => trueValue(truth, model, parameter) ?? Number.NaN),
    outliers: motion.outliers > 0 ? outliersIn(data, filter) : [],
    sigmas: [motion.sigma * distinct[0], motion.sigma * distinct[distinct.length - 1]],
    isPlanar: data.incrementsY !== undefined,
    density: FOLLOWS_RUNS[fitting.likelihood] ? undefined : incrementDensity(motion, filter, data.lengths, factors),
    checks: depth ? checkResiduals(motion, filter, data, random, factors, depth === "brief" || undefined) : undefined,
  };
}

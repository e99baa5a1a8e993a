// The model that data are simulated from: its values on one dataset, and the fitted model that it belongs to.

import { stationary } from "../../kernels/stationary.js";
import { estimated, isEstimated, isLogUniform, type Model, motionAt, type Parameter } from "./model.js";
import { embed } from "./nesting.js";
import { knownBounds } from "./priors.js";
import type { Random } from "./random.js";
import { FAR, finiteBounds, isSpecialCase, spaceWith } from "./special-case.js";

const MOST_DRAWS = 100_000;

export function isDrawn(truth: Model): boolean {
  return truth.parameters.some(isEstimated);
}

/** With each range replaced by a draw from it as a prior. Stored studies rest on the order of the draws. */
export function drawTruth(truth: Model, random: Random): Model {
  const { parameters, low, high, size, rows, ascending } = spaceWith(truth, 1);
  const theta = new Float64Array(size);
  // Rows are independent until an order ties them, so one that sums to too much is drawn again alone.
  for (let draws = 0, wanted = [...theta.keys()]; wanted.length > 0; draws++) {
    if (draws > MOST_DRAWS) throw new Error("its ranges leave too little room for its probabilities or its order");
    for (const i of wanted) {
      const u = random.uniform();
      theta[i] = isLogUniform(parameters[i].kind) ? low[i] * (high[i] / low[i]) ** u : low[i] + u * (high[i] - low[i]);
    }
    const overfull = rows.filter(({ members, room }) => members.reduce((sum, i) => sum + theta[i], 0) > room);
    wanted = overfull.flatMap(({ members }) => members);
    if (wanted.length === 0 && ascending.some(([i, j]) => theta[i] > theta[j])) wanted = [...theta.keys()];
  }
  let next = 0;
  const fixed = truth.parameters.map((one) => (isEstimated(one) ? { ...one, value: theta[next++] } : one));
  return { ...truth, parameters: fixed };
}

/** A velocity keeps its sign, which says what its state is for. */
function unbounded(model: Model): Model {
  const widest = (parameter: Parameter): readonly [number, number] => {
    const [{ kind }, [low, high]] = [parameter, knownBounds(parameter, 1)];
    if (kind === "velocity") return [low < 0 ? -FAR : 0, high > 0 ? FAR : 0];
    return [isLogUniform(kind) ? 1 / FAR : 0, kind === "probability" || kind === "share" ? 1 : FAR];
  };
  return {
    ...model,
    parameters: model.parameters.map((one) => (isEstimated(one) ? { ...one, value: widest(one) } : one)),
  };
}

/** An estimate of σ can only approach the 0 of a truth without noise. */
function withSomeNoise(model: Model): Model {
  const noisy = (one: Parameter): Parameter => (one.kind === "sigma" ? { ...one, value: one.value || 1 / FAR } : one);
  return { ...model, parameters: model.parameters.map(noisy) };
}

/** Whatever the names of their states, and the bounds of the richer's priors. */
export function isNestedIn(simpler: Model, richer: Model, dt: number): boolean {
  return isSpecialCase(withSomeNoise(simpler), unbounded(richer), dt);
}

/** The model with the fewest parameters that contains a truth. Of two such, one whose priors allow it comes first. */
export function trueModelOf(truth: Model, models: readonly Model[], dt: number): Model | undefined {
  return models
    .filter((model) => isNestedIn(truth, model, dt))
    .map((model) => ({ model, k: estimated(model).length, isAllowed: Number(isSpecialCase(truth, model, dt)) }))
    .sort((a, b) => a.k - b.k || b.isAllowed - a.isAllowed)[0]?.model;
}

export interface OutsidePrior {
  readonly model: string;
  readonly parameter: string;
  readonly value: number;
  /** The bound that it is past. */
  readonly bound: number;
}

/** The values of a fixed truth that a model would contain but for its priors, as far as those are known without data. */
export function outsidePriors(truth: Model, model: Model, dt: number): OutsidePrior[] {
  const [motion, wide] = [motionAt(withSomeNoise(truth), [], dt), spaceWith(unbounded(model), dt)];
  const theta = embed(motion, wide);
  if (!theta || embed(motion, spaceWith(model, dt))) return [];
  const shares = stationary(wide.maker.make(theta));
  return estimated(model).flatMap((parameter, i) => {
    const [[low, high], value] = [finiteBounds(parameter, dt), Math.abs(theta[i]) > 1 / FAR ? theta[i] : 0];
    const bound = Math.min(Math.max(value, low), high);
    // A state that is never entered has no true values, and the least wander stands for none.
    const isMoot = (parameter.state >= 0 && !shares?.[parameter.state]) || (parameter.kind === "wander" && value === 0);
    return isMoot || bound === value ? [] : { model: model.name, parameter: parameter.name, value, bound };
  });
}

import type { Backend, Increments } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { smallSigmaIsCostly, TOO_SMALL_SIGMA } from "../../kernels/small-sigma.js";
import { InputError } from "../common/errors.js";
import { mean, variance } from "../common/statistics.js";
import { particleFilter } from "../inference/particle-filter.js";
import { estimated, type Model, motionAt } from "../model/model.js";
import type { Random } from "../model/random.js";
import { tooManySwitches } from "../model/simulate.js";
import type { Fitting } from "../spec/spec.js";

/** The one motion that a model stands for when it estimates nothing. */
export function fixedMotion(model: Model, dt: number): Motion {
  const [free] = estimated(model);
  if (!free) return motionAt(model, [], dt);
  throw new InputError(
    `models.${model.name}`,
    `a log-likelihood needs every parameter fixed, but ${free.name} is estimated.`,
  );
}

/** The log-likelihood of each of a fitting's models on one dataset. */
export async function evaluateFixed(backend: Backend, fitting: Fitting, data: Increments): Promise<number[]> {
  const likelihood = backend.load([data], fitting);
  const values: number[] = [];
  const out = new Float64Array(1);
  try {
    for (const model of fitting.models) {
      const queries = [{ dataset: 0, motion: fixedMotion(model, fitting.dt) }];
      await likelihood.verify?.(queries);
      await likelihood.evaluate(queries, out);
      if (!Number.isFinite(out[0])) throw unresolved(model, fitting);
      values.push(out[0]);
    }
  } finally {
    likelihood.release();
  }
  return values;
}

function unresolved({ name }: Model, fitting: Fitting): InputError {
  const cause = smallSigmaIsCostly(fitting)
    ? `${TOO_SMALL_SIGMA}. Raise sigma, or use switches: 2.`
    : "the data lie too far from this model for their likelihood to be a number. Check the units.";
  return new InputError(`models.${name}`, cause);
}

export interface ParticleSummary {
  /** The mean and standard deviation of the log-likelihood over the repeats. */
  readonly mean: number;
  readonly sd: number;
  /** Repeats in which the filter collapsed. */
  readonly collapsed: number;
}

export function filterRepeatedly(
  model: Model,
  motion: Motion,
  data: Increments,
  size: { particles: number; repeats: number },
  random: Random,
): ParticleSummary {
  const unknown = model.parameters.find(({ kind, state, value }) => state < 0 && kind !== "sigma" && value !== 0);
  if (unknown || data.incrementsY) {
    const cause = `the particle filter knows nothing of ${unknown?.name ?? "the plane"}. Leave out one or the other.`;
    throw new InputError(`models.${model.name}`, cause);
  }
  const excess = tooManySwitches(motion, size.particles * data.increments.length);
  if (excess) throw new InputError(`models.${model.name}`, `with --particles ${size.particles}, ${excess}.`);
  const tasks = Array.from({ length: size.repeats }, (_, repeat) =>
    particleFilter(motion, data, size.particles, random.branch(repeat)),
  );
  const values = tasks.map(({ logLikelihood }) => logLikelihood);
  return {
    mean: mean(values),
    sd: Math.sqrt(variance(values)),
    collapsed: tasks.filter(({ collapsed }) => collapsed).length,
  };
}

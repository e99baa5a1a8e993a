// A quick maximum under `camera`, for a search that compares many models. It is one climb, in single precision, and it
// keeps to motions whose runs go somewhere.

import type { Increments, Query } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { type Model, valueIn } from "../model/model.js";
import { extentOf } from "../model/priors.js";
import { leastSpeed, meanSpeed, type View } from "../model/runs.js";
import { Space } from "../model/space.js";
import type { Fit, FitSettings, Screening } from "./fit.js";
import { type Fitter, translated } from "./fitter.js";
import { likeliest } from "./optimiser/guesses.js";
import { climbByScores, type Probe } from "./optimiser/scoring.js";

/** There must be several for each parameter, even in a single track, for their scores to give the curvature. */
const [FEWEST_BLOCKS, MOST_BLOCKS, BLOCK_FRAMES] = [120, 400, 40];
/** A climb ends when it gains under the first a step. On more than 5,000 increments it is the second for each. */
const [TOLERANCE, TOLERANCE_EACH] = [0.03, 6e-6];
/** The climb keeps this far inside the cube, since a spread of exactly 0 would be another model. */
const MARGIN = 1e-4;
/** As a share of the largest step. Below this σ hardly matters, and single precision would not do. */
const LEAST_SIGMA = 1 / 500;

/** Climbs from the likeliest of the model's `start`s, each of which gives every estimated parameter. */
export function* screen(
  model: Model,
  data: Increments,
  settings: FitSettings,
  screening: Screening,
): Fitter<Fit, Query> {
  const extent = extentOf(data, settings);
  const space = new Space(model, {
    ...extent,
    leastSigma: Math.max(extent.leastSigma ?? 0, LEAST_SIGMA * extent.largest),
  });
  const thetaAt = (cube: Float64Array): Float64Array =>
    space.complete(
      cube.map(() => Number.NaN),
      cube.map((u) => MARGIN + (1 - 2 * MARGIN) * u),
    );
  // A veto afterwards would throw real runs away with the false. So the cube holds a speed's excess over the least.
  const motionAt = (cube: Float64Array): Motion =>
    withSpeeds(space.maker.make(thetaAt(cube)), screening, (excess, least) => least + excess);
  const withSpeedsOf = (motion: Motion, theta: Float64Array): Float64Array =>
    theta.map((value, i) =>
      /velocity|spread/.test(space.parameters[i].kind) ? valueIn(motion, space.parameters[i]) : value,
    );
  const starts = (model.start ?? []).map((guess) => {
    const theta = Float64Array.from(space.parameters, ({ name }) => guess[name]);
    const motion = withSpeeds(space.maker.make(theta), screening, (speed, least) =>
      Math.max(speed - least, least / 10),
    );
    return space.toCube(withSpeedsOf(motion, theta));
  });

  const family = withEverything(motionAt(starts[0].map(() => 0.4)));
  const ask = <Result>(fitter: Fitter<Result, Pick<Probe, "point"> & Partial<Probe>>): Fitter<Result, Query> =>
    translated(fitter, ({ point, blocks }) => ({ dataset: 0, motion: motionAt(point), family, blocks, rough: true }));
  const { point: start } = yield* ask(likeliest(starts.map((point) => ({ point }))));
  const { length } = data.increments;
  const blocks = Math.min(Math.max(FEWEST_BLOCKS, Math.round(length / BLOCK_FRAMES)), MOST_BLOCKS, length);
  const top = yield* ask(climbByScores(start, blocks, screening.rival, Math.max(TOLERANCE, TOLERANCE_EACH * length)));
  if (!Number.isFinite(top.value)) throw new Error("no start has a likelihood");

  const theta = withSpeedsOf(motionAt(top.point), thetaAt(top.point));
  const estimates = space.parameters.map(({ name }, i) => ({ parameter: name, mle: theta[i] }));
  return {
    model: model.name,
    status: "ok",
    logLikelihood: top.value,
    starts: 1,
    startsAtBest: 1,
    warnings: [],
    estimates,
  };
}

/** Scales the velocity and the spread of each state that runs, in place, so that its mean speed is as `wanted`. */
function withSpeeds(motion: Motion, view: View, wanted: (speed: number, least: number) => number): Motion {
  for (const s of motion.rates.keys()) {
    const speed = meanSpeed(motion, s, view.isPlanar);
    const factor = speed > 0 ? wanted(speed, leastSpeed(motion, s, view)) / speed : 1;
    motion.velocities[s] *= factor;
    motion.spread[s] *= factor;
  }
  return motion;
}

/** A program takes longer to compile than a small fit does to climb. So models with the same states share one. */
function withEverything(motion: Motion): Motion {
  const some = motion.rates.map((_, s) => (motion.rates[s] + motion.spread[s] > 0 || s === 0 ? 0.1 / motion.dt : 0));
  const diffusion = some.map((rate, s) => motion.diffusion[s] || rate * motion.sigma ** 2);
  return { ...motion, wander: some, diffusion, outliers: 0.1, exposure: 0.1, sigmaScatter: 0.1, diffusionScatter: 0.1 };
}

import { firstAtLeast } from "../../../kernels/arrays.js";
import type { Space } from "../../model/space.js";
import type { StepSample } from "./steps.js";

const PASSES = 3;
/** The place in the cube for a probability: near an even share, whether its row has two ways out or three. */
const PROBABILITY = 0.35;

/**
 * Fits a start to the data without the likelihood. Each step goes to the state with the nearest velocity, and each
 * velocity to the median of its own steps, as in k-medians. The rates come from how often the nearest state changes.
 *
 * @param noise a guess at σ
 */
export function clustered(cube: Float64Array, space: Space, sample: StepSample, noise: number): Float64Array {
  const theta = space.at(cube);
  const { velocities, dt } = space.maker.make(theta);
  const centres = velocities.map((velocity) => velocity * dt);
  const offer = (i: number, value: number): void => {
    if (value > space.low[i] && value < space.high[i]) theta[i] = value;
  };

  for (let pass = 0; pass < PASSES; pass++) {
    const medians = centres.map((_, s) => medianNearest(centres, s, sample.sorted));
    space.parameters.forEach(({ kind, state }, i) => {
      if (kind !== "velocity") return;
      offer(i, medians[state] / dt);
      centres[state] = theta[i] * dt;
    });
  }
  const leaving = chancesOfLeaving(centres, sample);
  space.parameters.forEach(({ kind, state }, i) => {
    if (kind === "rate") offer(i, leaving[state] / dt);
    if (kind === "sigma") offer(i, noise);
  });
  space.putInOrder(theta);
  return space.toCube(theta).map((u, i) => (space.parameters[i].kind === "probability" ? PROBABILITY : u));
}

/** The median of the steps that are nearest to one centre, or NaN if there are none. */
function medianNearest(centres: Float64Array, s: number, sorted: Float64Array): number {
  const countBelow = (step: number): number =>
    step > sorted[sorted.length - 1] ? sorted.length : firstAtLeast(sorted, step);
  let from = 0;
  let to = sorted.length;
  for (let u = 0; u < centres.length; u++) {
    const border = countBelow((centres[s] + centres[u]) / 2);
    if (centres[u] < centres[s]) from = Math.max(from, border);
    if (centres[u] > centres[s]) to = Math.min(to, border);
  }
  return from < to ? sorted[(from + to - 1) >> 1] : Number.NaN;
}

/** [states] The share of the steps nearest to each centre that are followed by one nearer to another. */
function chancesOfLeaving(centres: Float64Array, { steps, nexts }: StepSample): Float64Array {
  // These first counts keep the rate of a state that has no step from 0.
  const frames = centres.slice().fill(2);
  const exits = centres.slice().fill(0.5);
  for (let j = 0; j < steps.length; j++) {
    const state = nearest(centres, steps[j]);
    frames[state]++;
    if (nearest(centres, nexts[j]) !== state) exits[state]++;
  }
  return exits.map((count, s) => count / frames[s]);
}

function nearest(centres: Float64Array, step: number): number {
  let best = 0;
  for (let s = 1; s < centres.length; s++) if (Math.abs(step - centres[s]) < Math.abs(step - centres[best])) best = s;
  return best;
}

import type { Space } from "../../model/space.js";

const PASSES = 3;
/** The place in the cube for a probability: near an even share, whether its row has two ways out or three. */
const PROBABILITY = 0.35;

/**
 * Fits a start to the data without the likelihood. Each step goes to the state with the nearest velocity, and each
 * velocity to the median of its own steps, as in k-medians. The rates come from how often the nearest state changes.
 *
 * @param steps a sample of the steps a frame, and `nexts` the step after each
 * @param noise a guess at σ
 */
export function clustered(
  cube: Float64Array,
  space: Space,
  { steps, nexts, noise }: { steps: Float64Array; nexts: Float64Array; noise: number },
): Float64Array {
  const theta = space.at(cube);
  const { velocities, dt } = space.maker.make(theta);
  const nearest = (step: number): number => {
    let best = 0;
    for (let s = 1; s < velocities.length; s++) {
      if (Math.abs(step - velocities[s] * dt) < Math.abs(step - velocities[best] * dt)) best = s;
    }
    return best;
  };
  const allows = (i: number, value: number): boolean => value > space.low[i] && value < space.high[i];

  const sorted = steps.toSorted();
  const owners = new Int32Array(steps.length);
  for (let pass = 0; pass < PASSES; pass++) {
    for (let j = 0; j < sorted.length; j++) owners[j] = nearest(sorted[j]);
    for (const [i, { kind, state }] of space.parameters.entries()) {
      if (kind !== "velocity" || !owners.includes(state)) continue;
      const median = sorted[(owners.indexOf(state) + owners.lastIndexOf(state)) >> 1] / dt;
      if (allows(i, median)) theta[i] = velocities[state] = median;
    }
  }

  // These first counts keep the rate of a state that has no step from 0.
  const [frames, exits] = [velocities.map(() => 2), velocities.map(() => 0.5)];
  for (let j = 0; j < steps.length; j++) {
    const state = nearest(steps[j]);
    frames[state]++;
    if (nearest(nexts[j]) !== state) exits[state]++;
  }
  for (const [i, { kind, state }] of space.parameters.entries()) {
    const guess = kind === "rate" ? exits[state] / frames[state] / dt : kind === "sigma" ? noise : Number.NaN;
    if (allows(i, guess)) theta[i] = guess;
  }
  space.putInOrder(theta);
  return space.toCube(theta).map((u, i) => (space.parameters[i].kind === "probability" ? PROBABILITY : u));
}

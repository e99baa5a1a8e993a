// A likelihood has rival maxima where the data could be shared among the states in another way: where a state is rare,
// brief or like another, where the model has too few states, or where two could exchange their parts.

import { stationary } from "../../../kernels/stationary.js";
import { relabellings } from "../../model/relabel.js";
import type { Space } from "../../model/space.js";

/** Each state is entered at least this often, and is left at no more than this rate a frame. */
const [FEWEST_VISITS, FASTEST] = [10, 0.75];
/** The steps of any two states are this many standard deviations of an increment apart. */
const SEPARATION = 3;
/** The bounds of each state's standard deviation, over that which successive increments show. */
const WIDTH = { least: 0.5, most: 1.1 };
const MOST_OUTLIERS = 0.005;

/**
 * Whether the states of a maximum stand out so plainly in the data that no search is needed for a higher one.
 *
 * @param noise σ, as the differences of successive increments give it
 */
export function isPlain(theta: Float64Array, space: Space, increments: number, noise: number): boolean {
  const motion = space.maker.make(theta);
  const { velocities, rates, diffusion, spread, sigma, outliers, dt } = motion;
  const start = stationary(motion);
  if (!start || outliers > MOST_OUTLIERS) return false;
  const widths = rates.map((_, s) => Math.sqrt(2 * sigma ** 2 + 2 * diffusion[s] * dt + (spread[s] * dt) ** 2));
  const standsOut = (width: number, s: number): boolean =>
    start[s] * rates[s] * dt * increments >= FEWEST_VISITS &&
    rates[s] * dt <= FASTEST &&
    width >= WIDTH.least * Math.SQRT2 * noise &&
    width <= WIDTH.most * Math.SQRT2 * noise &&
    velocities.every((other, u) => u === s || Math.abs(other - velocities[s]) * dt >= SEPARATION * width);
  const isHeld = space.parameters.some(
    ({ kind }, i) => /velocity|rate|sigma$/.test(kind) && (theta[i] <= space.low[i] || theta[i] >= space.high[i]),
  );
  const hasTwin = (): boolean =>
    relabellings(theta, space).some((twin) => space.ascending.every(([i, j]) => twin[i] <= twin[j]));
  return widths.every(standsOut) && !isHeld && !hasTwin();
}

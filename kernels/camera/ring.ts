// In the plane a run's step lies near a ring, whose radius is the state's speed. The filter runs on a Gaussian of the
// same variance, and corrects each belief's weight by its mean of the one density over the other.

import { dot, ONE, polynomial } from "../program/real.js";
import type { Numbers } from "../program/tree.js";
import type { Belief } from "./belief.js";
import { type StateParameters, varianceOf } from "./parameters.js";
import { type Precision, UNIT_WEIGHT, type Weight } from "./weight.js";

/**
 * exp(−x) I₀(x) √(1 + x / knee) in (knee − x) / (knee + x), lowest power first. The relative errors are 8e-6 and 8e-10.
 * They tell once a run and not once a frame, since only the ratio from one frame to the next is used.
 */
const BESSEL = {
  single: {
    knee: 4.75,
    terms: [
      0.266780222, 0.152372032, 0.137414569, 0.146503499, 0.162075199, 0.1414982, 0.05136601, -0.037202761,
      -0.034251571, 0.005306584, 0.008141726,
    ],
  },
  double: {
    knee: 7.75,
    terms: [
      0.206209696, 0.110863116398, 0.090597826465, 0.083940229428, 0.084301306551, 0.090889052886, 0.102829228855,
      0.11355513577, 0.106228328622, 0.062291056536, -0.008102601122, -0.05000427171, -0.023446616977, 0.023672861359,
      0.02135493232, -0.008981694804, -0.011594500248, 0.002471739769, 0.003878246552, -0.000349374675, -0.00060369861,
    ],
  },
};

/** Up to a constant of the state. */
export function ringWeight({ d, dd }: Belief, state: StateParameters, precision: Precision): Weight {
  const { speed, spread } = state;
  if (speed.constant === 0) return UNIT_WEIGHT;
  const { knee, terms } = BESSEL[precision];
  const variance = varianceOf(state);
  const [ofSpeed, ofSpread] = [speed.squared().over(variance), spread.over(variance)];
  const square = dot(d, d);
  const size = square.sqrt();
  const scale = dd.times(ofSpeed.times(0.5)).plus(spread);
  // The Bessel function's argument is knee · reach / scale.
  const reach = size.times(speed.times(1 / knee));
  const both = scale.plus(reach);
  const inverse = ONE.over(scale.times(both));
  // Taking the distance from the ring first keeps a sharp belief's large terms from cancelling.
  const exponent = square.times(ofSpread).plus(dd.times(ofSpeed)).minus(size.minus(speed).squared());
  return {
    log: exponent.times(both.times(inverse)).times(Math.LOG2E / 2),
    factor: polynomial(scale.minus(reach).times(scale.times(inverse)), terms).times(inverse.sqrt()),
  };
}

/**
 * The size of the mean, and the sd on each axis, of a normal that stands for a run's step given a belief about it.
 * Given the run's direction the true one is normal, and that direction follows von Mises's distribution.
 */
export function ownStep(
  { step, speed, spread }: Numbers<StateParameters>,
  d: readonly number[],
  dd: number,
): [number, number] {
  const size = d.length === 1 ? step + d[0] : Math.hypot(d[0], d[1]);
  if (speed === 0) return [size, Math.sqrt(Math.max(dd, 0))];
  const scale = (dd * speed ** 2) / (2 * spread + speed ** 2) + spread;
  const [seen, typical, concentration] = [(size * spread) / scale, (speed * dd) / scale, (size * speed) / scale];
  // I₁ / I₀, to 3% (Amos 1974).
  const agreement = concentration / (0.5 + Math.sqrt(concentration ** 2 + 2.25));
  return [Math.sqrt(seen ** 2 + typical ** 2 + 2 * seen * typical * agreement), Math.sqrt((dd * spread) / scale)];
}

import type { Increments } from "../backend.js";
import type { ScaledDensity } from "./densities/step-density.js";

/** α is rescaled when its sum leaves this range, so that a step needs no logarithm. */
const RANGE = 1e30;
/** Far more than underflow can take from a part of α in one step, and yet far from the slow subnormal numbers. */
const MOST_LOST = 1e-170;

/**
 * The forward pass of `track` or `marginal` without logarithms, which is several times as fast as `IndependentFilter`. In
 * a sparse network a path that has underflowed can end as the likeliest. So beside α it carries a bound on what was
 * lost, and gives NaN if that could change a digit.
 *
 * @param start π
 */
export function scaledPass(
  density: ScaledDensity,
  start: Float64Array,
  { increments, lengths }: Increments,
  followsState: boolean,
): number {
  const n = start.length;
  const g = new Float64Array(n * n);
  // [2n] α, and then the bound.
  let before = new Float64Array(2 * n);
  let after = new Float64Array(2 * n);
  let total = 0;
  let mass = 1;
  for (let stretch = 0, next = 0; stretch < lengths.length; stretch++) {
    for (let i = 0; i < lengths[stretch]; i++) {
      if (i === 0 || !followsState) {
        for (let s = 0; s < n; s++) before[s] = mass * start[s];
        for (let s = 0; s < n; s++) before[n + s] = 0;
      }
      total += density(increments[next++], g);
      let lost = 0;
      mass = 0;
      for (let u = 0; u < n; u++) {
        let part = 0;
        let bound = start[u] > 0 ? MOST_LOST : 0;
        for (let s = 0; s < n; s++) {
          part += before[s] * g[s * n + u];
          bound += before[n + s] * g[s * n + u];
        }
        after[u] = part;
        after[n + u] = bound;
        mass += part;
        lost += bound;
      }
      if (!(lost < 1e-16 * mass && mass < Infinity)) return Number.NaN;
      if (mass < 1 / RANGE || mass > RANGE) {
        total += Math.log(mass);
        for (let s = 0; s < 2 * n; s++) after[s] /= mass;
        mass = 1;
      }
      const spare = before;
      before = after;
      after = spare;
    }
  }
  return total + Math.log(mass);
}

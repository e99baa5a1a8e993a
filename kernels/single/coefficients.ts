import { rowsOf } from "../arrays.js";
import { effectiveSigma, type Motion } from "../motion.js";
import { enteredState } from "../stationary.js";
import * as at from "./layout.js";

/** Floats in one parameter set. Only the one-switch closed form needs the pairs. */
export function setSize(n: number, withPairs: boolean): number {
  return at.HEADER_SIZE + n * at.STATE_SIZE + (withPairs ? ((n * (n - 1)) / 2) * at.PAIR_SIZE : 0);
}

/** Where one parameter set's floats go: `values[offset + k · stride]`. SIMD lanes interleave, with a stride of 4. */
export interface Slots {
  readonly values: Float32Array;
  readonly offset: number;
  readonly stride: number;
}

/** [n] Each state's chance of staying and of leaving in a frame, and its velocity. */
const [stays, leave, entered] = rowsOf(3, 8);

/**
 * Works out in double precision all that does not depend on the increment, in the order of layout.ts.
 *
 * @param start π
 * @param unit the length that counts as 1, so that single precision serves any units
 */
export function writeSet(motion: Motion, start: Float64Array, unit: number, withPairs: boolean, slots: Slots): void {
  const { velocities, rates, transitions, dt } = motion;
  const { values, stride } = slots;
  const n = rates.length;
  const toStep = dt / unit;
  values[slots.offset + at.SIGMA * stride] = effectiveSigma(motion) / unit;

  let next = slots.offset + at.HEADER_SIZE * stride;
  for (let s = 0; s < n; s++, next += at.STATE_SIZE * stride) {
    entered[s] = velocities[enteredState(start, s)];
    const step = entered[s] * toStep;
    const decay = rates[s] * dt;
    const stay = Math.exp(-decay);
    stays[s] = stay;
    leave[s] = decay < 1e-6 ? decay : 1 - stay;
    values[next + at.START * stride] = start[s];
    values[next + at.STEP * stride] = step;
    values[next + at.STEP_REST * stride] = step - Math.fround(step);
    values[next + at.STAY * stride] = stay;
  }
  if (!withPairs) return;

  for (let a = 0; a < n; a++) {
    for (let b = a + 1; b < n; b++, next += at.PAIR_SIZE * stride) {
      const slope = (rates[a] - rates[b]) * dt;
      const size = Math.abs(slope);
      const least = Math.min(stays[a], stays[b]);
      const fall = least > 1e-300 ? least / Math.max(stays[a], stays[b]) : Math.exp(-size);
      const heavy = size < 1e-5 ? 1 + size / 2 : size / (1 - fall);
      values[next + at.GAP * stride] = (entered[b] - entered[a]) * toStep;
      values[next + at.SLOPE * stride] = slope;
      values[next + at.WEIGHT_A * stride] = slope > 0 ? heavy * fall : heavy;
      values[next + at.WEIGHT_B * stride] = slope > 0 ? heavy : heavy * fall;
      values[next + at.FORTH * stride] = leave[a] * transitions[a * n + b];
      values[next + at.BACK * stride] = leave[b] * transitions[b * n + a];
    }
  }
}

/** A power of two near the largest increment. Dividing by it is exact. */
export function unitOf(increments: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < increments.length; i++) largest = Math.max(largest, Math.abs(increments[i]));
  return largest > 0 ? 2 ** Math.round(Math.log2(largest)) : 1;
}

/** The kernels measure G against the peak of the noise. This is the log of that peak. */
export function logPeak(motion: Motion): number {
  return -Math.log(2 * effectiveSigma(motion) * Math.sqrt(Math.PI));
}

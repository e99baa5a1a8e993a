// A motion as the camera likelihood reads it. Time is counted in frames, and length in the dataset's own unit.

import type { Motion } from "../motion.js";
import type { Real } from "../program/real.js";
import { leavesOf, type Numbers } from "../program/tree.js";
import { MatrixExponential } from "../reference/matrix-exponential.js";
import { stationary } from "../stationary.js";
import { type Footage, INSTANTS } from "./tape.js";

export interface StateParameters {
  /** The probability that a track begins in this state. */
  readonly start: Real;
  /** On a line, vΔt. In the plane that is `speed`, and the mean step is 0. */
  readonly step: Real;
  readonly speed: Real;
  /** (τΔt)² */
  readonly spread: Real;
  /** 2DΔt */
  readonly diffusion: Real;
  /** The share of its own velocity that a run forgets in a frame. */
  readonly forgetting: Real;
  /** [n] The probability of being in each state one instant later. */
  readonly jumps: readonly Real[];
}

/** A track's own σ², or its factor on every D. These are log-normal among tracks, and are learnt as a track goes on. */
export interface Level {
  readonly mean: Real;
  /** The variance over the square of the mean. */
  readonly doubt: Real;
}

export interface Parameters {
  readonly states: readonly StateParameters[];
  readonly noise: Level;
  readonly mobility: Level;
  readonly exposure: Real;
  readonly outliers: Real;
  readonly outlierWidth: Real;
}

/** What a program is recorded for. It is plain data, so a worker can post it. */
export interface CameraShape extends Pick<Footage, "axes" | "hasGaps"> {
  readonly states: number;
  /** For each leaf of the parameters, `0` or `1` where it is that, and `?` where it is an input. */
  readonly known: string;
}

/** The variance, on each axis, of the Gaussian that a new run's own step is taken from. */
export function varianceOf({ spread, speed }: StateParameters): Real {
  return spread.plus(speed.squared().times(0.5));
}

/** Gives nothing where π is not unique. */
export function parametersOf(motion: Motion, { axes, unit, outlierWidth }: Footage): Numbers<Parameters> | undefined {
  const start = stationary(motion);
  if (!start) return undefined;
  const { velocities, spread, diffusion, wander, dt } = motion;
  const level = (median: number, logSd: number): Numbers<Level> => ({
    mean: median * Math.exp(logSd ** 2 / 2),
    doubt: Math.expm1(logSd ** 2),
  });
  return {
    states: jumpsOf(motion).map((jumps, s) => ({
      start: start[s],
      step: axes === 1 ? (velocities[s] * dt) / unit : 0,
      speed: axes === 1 ? 0 : (Math.abs(velocities[s]) * dt) / unit,
      spread: ((spread[s] * dt) / unit) ** 2,
      diffusion: (2 * diffusion[s] * dt) / unit ** 2,
      forgetting: -Math.expm1(-wander[s] * dt),
      jumps,
    })),
    noise: level((motion.sigma / unit) ** 2, 2 * motion.sigmaScatter),
    mobility: level(1, motion.diffusionScatter),
    exposure: motion.exposure,
    outliers: motion.outliers,
    outlierWidth: outlierWidth / unit,
  };
}

/** [n][n] expm(QΔt / INSTANTS) */
function jumpsOf({ rates, transitions, dt }: Motion): number[][] {
  const n = rates.length;
  const generator = transitions.map((p, at) => (rates[Math.floor(at / n)] * dt * (at % (n + 1) ? p : -1)) / INSTANTS);
  const exponential = new MatrixExponential(generator);
  const scale = Math.exp(exponential.compute(new Float64Array(2 * n)));
  const row = (s: number): number[] => Array.from(rates, (_, u) => scale * exponential.value[2 * (s * n + u)]);
  return Array.from(rates, (_, s) => row(s));
}

/**
 * @param family the parameters of a typical motion of the same model. What is 0 or 1 only by chance, as on a bound of
 *   a prior, then needs no program of its own.
 */
export function shapeOf(own: Numbers<Parameters>, { axes, hasGaps }: Footage, family = own): CameraShape {
  // A state whose runs are all alike keeps fewer beliefs, so that is not left to the family.
  const states = family.states.map((state, s) =>
    own.states[s].spread + own.states[s].speed > 0 ? state : { ...state, spread: 0, speed: 0 },
  );
  const typical = leavesOf<number>({ ...family, states });
  const known = leavesOf<number>(own).map((value, i) =>
    (value === 0 || value === 1) && value === typical[i] ? value : "?",
  );
  return { axes, hasGaps, states: states.length, known: known.join("") };
}

export function keyOf({ axes, hasGaps, known }: CameraShape): string {
  return `${axes} ${hasGaps} ${known}`;
}

/** The form of the parameters of n states. */
export function formOf(n: number): Numbers<Parameters> {
  const state = { start: 0, step: 0, speed: 0, spread: 0, diffusion: 0, forgetting: 0, jumps: Array(n).fill(0) };
  const level = { mean: 0, doubt: 0 };
  return { states: Array(n).fill(state), noise: level, mobility: level, exposure: 0, outliers: 0, outlierWidth: 0 };
}

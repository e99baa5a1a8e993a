// A motion as the camera likelihood reads it. Time is counted in frames, and length in the dataset's own unit.

import type { Motion } from "../motion.js";
import type { Real } from "../program/real.js";
import type { Numbers } from "../program/tree.js";
import { MatrixExponential } from "../reference/matrix-exponential.js";
import { solveStationary } from "../stationary.js";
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

/** For each number of states, what is used again for set after set, since a fit asks for thousands. */
const scratches: ReturnType<typeof scratchFor>[] = [];

function scratchFor(n: number) {
  const generator = new Float64Array(n * n);
  const exponential = new MatrixExponential(generator);
  return { generator, exponential, start: new Float64Array(n), zeros: new Float64Array(2 * n) };
}

/** Gives nothing where π is not unique. */
export function parametersOf(motion: Motion, { axes, unit, outlierWidth }: Footage): Numbers<Parameters> | undefined {
  const { velocities, rates, transitions, spread, diffusion, wander, dt } = motion;
  const n = rates.length;
  scratches[n] ??= scratchFor(n);
  const { generator, exponential, start, zeros } = scratches[n];
  if (!solveStationary(motion, start)) return undefined;
  // The jumps are expm(QΔt / INSTANTS).
  for (let s = 0; s < n; s++)
    for (let u = 0; u < n; u++)
      generator[s * n + u] = (rates[s] * dt * (u === s ? -1 : transitions[s * n + u])) / INSTANTS;
  const scale = Math.exp(exponential.compute(zeros));
  const states: Numbers<StateParameters>[] = [];
  for (let s = 0; s < n; s++) {
    const jumps = new Array<number>(n);
    for (let u = 0; u < n; u++) jumps[u] = scale * exponential.value[2 * (s * n + u)];
    states.push({
      start: start[s],
      step: axes === 1 ? (velocities[s] * dt) / unit : 0,
      speed: axes === 1 ? 0 : (Math.abs(velocities[s]) * dt) / unit,
      spread: ((spread[s] * dt) / unit) ** 2,
      diffusion: (2 * diffusion[s] * dt) / unit ** 2,
      forgetting: -Math.expm1(-wander[s] * dt),
      jumps,
    });
  }
  return {
    states,
    noise: levelOf((motion.sigma / unit) ** 2, 2 * motion.sigmaScatter),
    mobility: levelOf(1, motion.diffusionScatter),
    exposure: motion.exposure,
    outliers: motion.outliers,
    outlierWidth: outlierWidth / unit,
  };
}

function levelOf(median: number, logSd: number): Numbers<Level> {
  return { mean: median * Math.exp(logSd ** 2 / 2), doubt: Math.expm1(logSd ** 2) };
}

/** The same as `leavesOf`, which would take most of the host's time on a GPU. */
export function inputsOf({ exposure, mobility, noise, outlierWidth, outliers, states }: Numbers<Parameters>): number[] {
  const inputs = [exposure, mobility.doubt, mobility.mean, noise.doubt, noise.mean, outlierWidth, outliers];
  for (const { diffusion, forgetting, jumps, speed, spread, start, step } of states) {
    inputs.push(diffusion, forgetting);
    for (let u = 0; u < jumps.length; u++) inputs.push(jumps[u]);
    inputs.push(speed, spread, start, step);
  }
  return inputs;
}

/** Whether a state's runs differ in their own step. */
export function hasOwnSteps({ spread, speed }: Numbers<StateParameters>): boolean {
  return spread + speed > 0;
}

/**
 * @param family the parameters of a typical motion of the same model. What is 0 or 1 only by chance, as on a bound of
 *   a prior, then needs no program of its own.
 */
export function shapeOf(own: Numbers<Parameters>, { axes, hasGaps }: Footage, family = own): CameraShape {
  // A state whose runs are all alike keeps fewer beliefs, so that is not left to the family.
  const states = family.states.map((state, s) =>
    hasOwnSteps(own.states[s]) ? state : { ...state, spread: 0, speed: 0 },
  );
  const typical = inputsOf({ ...family, states });
  const known = inputsOf(own).map((value, i) => ((value === 0 || value === 1) && value === typical[i] ? value : "?"));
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

// What a biologist asks of cargo, worked out from a model's parameters.

import type { Motion } from "../../kernels/motion.js";
import { quantile } from "../common/statistics.js";
import { has, type Model, MotionMaker } from "../model/model.js";
import { meanSpeed } from "../model/runs.js";
import { startOf } from "../model/simulate.js";

/** In the order of the tables. */
export const MEASURES = [
  "speed",
  "speed_forward",
  "speed_backward",
  "run_time",
  "run_time_forward",
  "run_time_backward",
  "run_length",
  "run_length_forward",
  "run_length_backward",
  "moving",
  "moving_forward",
  "moving_backward",
  "pause_time",
  "stuck",
  "net_velocity",
  "diffusion",
  "sigma",
] as const;

export type Measure = (typeof MEASURES)[number];

/** A measure that the model lacks is absent. */
export type Measures<Value = number> = Partial<Record<Measure, Value>>;

/** An estimate, and its 95% interval. */
export interface Interval {
  readonly estimate: number;
  readonly low: number;
  readonly high: number;
  /** Why all three are NaN, where the value means nothing. */
  readonly note?: string;
}

export const DIRECTIONS = ["forward", "backward"] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** What one replicate shows by itself, by the rules that the whole experiment is held to. */
export interface Transport {
  readonly transports: boolean;
  /** A direction that the chosen model has runs in, and this replicate has not. */
  readonly lacks?: Direction;
}

/** @param directed whether a velocity's sign means anything. If not, no measure by direction is given. */
export function measuresOf(model: Model, motion: Motion, directed: boolean, isPlanar = false): Measures {
  const { velocities, rates, diffusion, share, sigma } = motion;
  const { runs, rests, stuck } = rolesOf(model);
  const time = startOf(motion);
  // Means over runs and pauses are those of the cargo that is not stuck, and hold even as that becomes none.
  const free = stuck.length > 0 ? startOf(withoutStuck(motion, rests[0] ?? runs[0])) : time;
  const measures: Measures = { moving: 0, sigma };

  const describe = (states: readonly number[], suffix: "" | "_forward" | "_backward"): void => {
    if (states.length === 0) return;
    const speed = meanOver(states, free, (s) => meanSpeed(motion, s, isPlanar));
    measures[`speed${suffix}`] = speed;
    measures[`moving${suffix}`] = sumOver(states, (s) => time[s]);
    if (states.some((s) => rates[s] === 0)) return;
    const duration = 1 / meanOver(states, free, (s) => rates[s]);
    measures[`run_time${suffix}`] = duration;
    measures[`run_length${suffix}`] = speed * duration;
  };
  describe(runs, "");
  const forward = runs.filter((s) => directed && velocities[s] > 0);
  const backward = runs.filter((s) => directed && velocities[s] < 0);
  describe(forward, "_forward");
  describe(backward, "_backward");

  if (forward.length + backward.length > 0) measures.net_velocity = sumOver(runs, (s) => time[s] * velocities[s]);
  if (runs.length > 0 && rests.length > 0) measures.pause_time = 1 / meanOver(rests, free, (s) => rates[s]);
  if (stuck.length > 0) measures.stuck = sumOver(stuck, (s) => share[s]);
  if (rests.some((s) => has(model, "diffusion", s))) measures.diffusion = meanOver(rests, free, (s) => diffusion[s]);
  return measures;
}

/**
 * The posterior median and 95% interval of each measure.
 *
 * @param draws [k][draws], of equal weight
 */
export function posteriorMeasures(
  model: Model,
  draws: readonly Float64Array[],
  dt: number,
  directed: boolean,
): Measures<Interval> {
  const maker = new MotionMaker(model, dt);
  const drawn = Array.from(draws[0], (_, i) => measuresOf(model, maker.make(draws.map((one) => one[i])), directed));
  const intervals: Measures<Interval> = {};
  for (const measure of MEASURES) {
    const values = Float64Array.from(drawn.flatMap((one) => one[measure] ?? [])).sort();
    if (values.length === 0) continue;
    const [low, estimate, high] = [0.025, 0.5, 0.975].map((p) => quantile(values, p));
    intervals[measure] = { estimate, low, high };
  }
  return intervals;
}

/**
 * One model serves all replicates, and where one lacks its runs, they are fitted to noise or left to the priors.
 * What describes those runs is then blank, and the time spent in them is 0.
 */
export function meaningful(fitted: Measures<Interval>, { transports, lacks }: Transport): Measures<Interval> {
  if (!fitted.speed || (transports && !lacks)) return fitted;
  const note = lacks ? `no ${lacks} runs` : "no transport";
  const blank = { estimate: Number.NaN, low: Number.NaN, high: Number.NaN, note };
  const zero = { estimate: 0, low: 0, high: 0 };
  const measures = { ...fitted };
  const set = (value: Interval | undefined, ...names: Measure[]): void => {
    for (const name of names) measures[name] &&= value;
  };
  set(blank, "speed", "run_time", "run_length");
  for (const way of lacks ? [lacks] : DIRECTIONS) {
    set(blank, `speed_${way}`, `run_time_${way}`, `run_length_${way}`);
    set(zero, `moving_${way}`);
  }
  if (lacks) set(lacks === "forward" ? fitted.moving_backward : fitted.moving_forward, "moving");
  else {
    set(blank, "pause_time", "stuck");
    set(zero, "moving", "net_velocity");
  }
  return measures;
}

export type Role = "runs" | "rests" | "stuck";

/** The states in which cargo is carried, those in which it pauses or diffuses, and those with a share of their own. */
export function rolesOf(model: Model): Record<Role, number[]> {
  const roles: Record<Role, number[]> = { runs: [], rests: [], stuck: [] };
  for (const s of model.states.keys()) {
    const moves = model.parameters.some(
      ({ kind, state, value }) => state === s && (kind === "velocity" || kind === "spread") && value !== 0,
    );
    roles[moves ? "runs" : has(model, "share", s) ? "stuck" : "rests"].push(s);
  }
  return roles;
}

/** @param first a state that is not stuck, which takes every track if no state switches */
function withoutStuck(motion: Motion, first: number): Motion {
  return { ...motion, share: motion.share.map((_, s) => Number(s === first && motion.rates[s] === 0)) };
}

function sumOver(states: readonly number[], term: (state: number) => number): number {
  return states.reduce((sum, s) => sum + term(s), 0);
}

/** States that are never entered count alike. */
function meanOver(states: readonly number[], weights: Float64Array, value: (state: number) => number): number {
  const total = sumOver(states, (s) => weights[s]);
  return sumOver(states, (s) => value(s) * (total > 0 ? weights[s] / total : 1 / states.length));
}

// What a biologist asks of cargo, worked out from a model's parameters.

import type { Motion } from "../../kernels/motion.js";
import { THRESHOLDS } from "../findings/thresholds.js";
import { has, type Model } from "../model/model.js";
import { meanSpeed, meanStay } from "../model/runs.js";
import { startOf } from "../model/simulate.js";
import type { Ratios } from "./track-means.js";
import type { Named } from "./variants.js";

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
  "lifetime",
  "travel",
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
  /** What a model that fits alike makes of it, where that is far off. */
  readonly rival?: Named & { readonly estimate: number };
}

export const DIRECTIONS = ["forward", "backward"] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** What one replicate shows by itself, by the rules that the whole experiment is held to. */
export interface Transport {
  readonly transports: boolean;
  /** A direction that the chosen model has runs in, and this replicate has not. */
  readonly lacks?: Direction;
}

/** How the parameters of a model are to be read. */
export interface Reading {
  /** Whether a velocity's sign means anything. If not, no measure by direction is given. */
  readonly directed: boolean;
  readonly isPlanar?: boolean;
  /** Brings the time moving and the speeds to what the tracks say. */
  readonly ratios?: Ratios;
  /** A state that stands for mislinks, and has no part in `diffusion`. */
  readonly mislinks?: number;
}

export function measuresOf(model: Model, motion: Motion, { directed, isPlanar, ratios, mislinks }: Reading): Measures {
  const { velocities, rates, diffusion, share, sigma } = motion;
  const { runs, rests, stuck } = rolesOf(model);
  const seen = (times: Float64Array): Float64Array => {
    const scaled = times.map((time, s) => time * (ratios?.time[s] ?? 1));
    const total = ratios ? scaled.reduce((sum, time) => sum + time) : 1;
    return scaled.map((time) => time / total);
  };
  const time = seen(startOf(motion));
  // Means over runs and pauses are those of the cargo that is not stuck, and hold even as that becomes none.
  const free = startOf(stuck.length > 0 ? withoutStuck(motion, rests[0] ?? runs[0]) : motion);
  const measures: Measures = { moving: 0, sigma };
  const faster = (s: number): number => ratios?.speed[s] ?? 1;

  const describe = (states: readonly number[], suffix: "" | "_forward" | "_backward"): void => {
    if (states.length === 0) return;
    const speed = meanOver(states, seen(free), (s) => faster(s) * meanSpeed(motion, s, isPlanar));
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

  if (forward.length + backward.length > 0)
    measures.net_velocity = sumOver(runs, (s) => time[s] * faster(s) * velocities[s]);
  if (runs.some((s) => rates[s] > 0) && rests.length > 0) measures.pause_time = meanStay(motion, rests, free);
  if (stuck.length > 0) measures.stuck = sumOver(stuck, (s) => share[s]);
  const diffusing = rests.filter((s) => has(model, "diffusion", s) && s !== mislinks);
  if (diffusing.length > 0) measures.diffusion = meanOver(diffusing, seen(free), (s) => diffusion[s]);
  return measures;
}

/** The faster of two rates of diffusion, if it is so brief and rare that it stands for mislinks. */
export function mislinkState(model: Model, motion: Motion): number | undefined {
  const { rests } = rolesOf(model);
  const [fastest] = rests.toSorted((a, b) => motion.diffusion[b] - motion.diffusion[a]);
  const [frames, share] = THRESHOLDS.runs.mislinks;
  const isBrief = rests.length > 1 && motion.rates[fastest] * motion.dt * frames > 1;
  return isBrief && startOf(motion)[fastest] < share ? fastest : undefined;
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

// Where a variant starts. A *sketch* describes a motion without a model, so that any maximum can start any other.

import type { Motion } from "../../../kernels/motion.js";
import { quantile } from "../../common/statistics.js";
import { type Dataset, dot, spanOf } from "../../data/dataset.js";
import { meanSize, meanSpeed } from "../../model/runs.js";
import { startOf } from "../../model/simulate.js";
import type { Values } from "../specs.js";
import { type State, stateName, statesOf, targetsOf, type Variant } from "../variants.js";

interface StateSketch {
  /** The mean speed. The typical one, which may be 0, and the spread are given as shares of that. */
  readonly speed: number;
  readonly typical: number;
  readonly cv: number;
  readonly diffusion: number;
  readonly wander: number;
  /** The share of the time, and the rate of switching to each other state. */
  readonly time: number;
  readonly to: Partial<Record<State, number>>;
}

export interface Sketch extends Pick<Motion, "sigma" | "dt">, Partial<Pick<Motion, Imaging>> {
  readonly states: Partial<Record<State, StateSketch>>;
}

type Imaging = "outliers" | "exposure" | "sigmaScatter" | "diffusionScatter";

const AT_REST = { speed: 0, typical: 0, cv: 0, diffusion: 0, wander: 0, time: 0, to: {} };
const RUNS: readonly State[] = ["run", "forward", "backward"];
const USUAL_CV = 0.25;

export function sketchOf(variant: Variant, motion: Motion, isPlanar: boolean): Sketch {
  const [names, times] = [statesOf(variant), startOf(motion)];
  const states = names.map((name, s): [State, StateSketch] => {
    const speed = meanSpeed(motion, s, isPlanar);
    const rates = names.map((other, u) => [other, motion.rates[s] * motion.transitions[s * names.length + u]]);
    const [typical, cv] = [Math.abs(motion.velocities[s]) / speed, motion.spread[s] / speed];
    const [diffusion, wander] = [motion.diffusion[s], motion.wander[s]];
    return [name, { speed, typical, cv, diffusion, wander, time: times[s], to: Object.fromEntries(rates) }];
  });
  const { sigma, dt, outliers, exposure, sigmaScatter, diffusionScatter } = motion;
  return { sigma, dt, outliers, exposure, sigmaScatter, diffusionScatter, states: Object.fromEntries(states) };
}

/** Noise and diffusion share the median step. */
export function firstSketch(data: Dataset, dt: number): Sketch {
  const squares = data.increments
    .map((_, i) => dot(data, i, i))
    .filter(Boolean)
    .sort();
  const variance = quantile(squares, 0.5) / (data.incrementsY ? 1.39 : 0.45) || 1;
  return {
    sigma: Math.sqrt(variance / 4),
    dt,
    states: { pause: { ...AT_REST, time: 1, diffusion: variance / 4 / dt } },
  };
}

/** Its diffusion as two rates that each last. The usual guess at a second rate is a brief one, and seldom leads there. */
export function withLastingRates(sketch: Sketch): Sketch {
  const { pause = AT_REST } = sketch.states;
  const [time, rate] = [pause.time / 2, 0.01 / sketch.dt];
  const slow = { ...pause, time, diffusion: pause.diffusion / 4, to: { ...pause.to, free: rate } };
  const free = { ...AT_REST, time, diffusion: 2 * pause.diffusion, to: { pause: rate } };
  return { ...sketch, states: { ...sketch.states, pause: slow, free } };
}

/** Runs that are fast and rare, common, and slow. A speed is a quantile of those over so many frames. */
const SEEDS = {
  rare: { frames: 4, rank: 0.99, rate: 0.1, time: 0.02 },
  common: { frames: 4, rank: 0.8, rate: 0.05, time: 0.3 },
  slow: { frames: 32, rank: 0.8, rate: 0.01, time: 0.4 },
};
export type Seed = keyof typeof SEEDS;

/** A background with runs added. */
export function seeded(background: Sketch, data: Dataset, seed: Seed): Sketch {
  const { frames, rank, rate, time } = SEEDS[seed];
  const { dt, states } = background;
  const pause = states.pause ?? AT_REST;
  const speed = quantile(stepsOver(data, frames), rank) / dt;
  const diffusion = seed === "slow" ? meanDiffusion(background) : 0;
  const run = { ...AT_REST, speed, typical: 1, cv: USUAL_CV, diffusion, time, to: { pause: rate / dt } };
  return {
    ...background,
    states: { ...states, run, pause: { ...pause, to: { ...pause.to, run: (rate * time) / (1 - time) / dt } } },
  };
}

/** The size of the mean step in each window, ascending. Tracks that are all shorter count whole. */
function stepsOver(data: Dataset, frames: number): Float64Array {
  const [windows, remainders]: number[][] = [[], []];
  let i = 0;
  for (const length of data.lengths) {
    for (let end = i + length, x = 0, y = 0, spanned = 0; i < end; i++) {
      [x, y, spanned] = [x + data.increments[i], y + (data.incrementsY?.[i] ?? 0), spanned + spanOf(data, i)];
      if (spanned < frames && i < end - 1) continue;
      (spanned < frames ? remainders : windows).push(Math.hypot(x, y) / spanned);
      x = y = spanned = 0;
    }
  }
  return Float64Array.from(windows.length > 0 ? windows : remainders).sort();
}

/** A guess costs one evaluation and a climb a hundred. So what the sketch lacks is tried at several sizes. */
export function guessesFor(variant: Variant, sketch: Sketch, isPlanar: boolean): Values[] {
  const guesses = [0.03, 0.3, 1, 3].map((size) => valuesFor(variant, sketch, isPlanar, size));
  return [...new Map(guesses.map((guess) => [JSON.stringify(guess), guess])).values()];
}

/** It may name parameters that the variant lacks. */
function valuesFor(variant: Variant, sketch: Sketch, isPlanar: boolean, size: number): Values {
  const { sigma, dt, states } = sketch;
  const names = statesOf(variant);
  const [main] = RUNS.filter((name) => states[name]).sort((a, b) => Number(states[b]?.time) - Number(states[a]?.time));
  // A new kind of run takes after the commonest old one, and a second rate of diffusion after the first.
  const source = (name: State): State =>
    states[name] ? name : RUNS.includes(name) ? main : name === "free" ? "pause" : name;
  const rateOf = (from: State, to: State): number => {
    const old = states[source(from)]?.to ?? {};
    const known = (old[source(to)] ?? 0) + (RUNS.includes(from) && to === "pause" ? (old.free ?? 0) : 0);
    return known > 0 && source(from) !== source(to) ? known : (from === "free" ? 0.2 : 0.02 * size) / dt;
  };
  // A climb in logarithms cannot leave a value that has sunk to nothing, so the larger guesses begin those again.
  const orElse = (own: number | undefined, usual: number): number =>
    own && (size < 1 || own > usual / 100) ? own : usual;
  const diffusion = Math.max(meanDiffusion(sketch) || (states[main]?.diffusion ?? 0), (0.01 * sigma ** 2) / dt);

  const values: Record<string, number> = {
    sigma,
    outliers: orElse(sketch.outliers, 0.003 * size),
    exposure: orElse(sketch.exposure, Math.min(0.3 + size / 4, 0.9)),
    sigma_scatter: orElse(sketch.sigmaScatter, Math.min(0.05 + size / 5, 0.4)),
    diffusion_scatter: orElse(sketch.diffusionScatter, Math.min(0.1 + size / 2, 0.8)),
  };
  for (const state of names) {
    const [name, own, others] = [
      stateName(variant, state),
      states[source(state)] ?? AT_REST,
      targetsOf(variant, state),
    ];
    const rate = others.reduce((sum, other) => sum + rateOf(state, other), 0);
    for (const other of others) values[`p_${name}_${stateName(variant, other)}`] = rateOf(state, other) / rate;
    const isFaster = state === "free" && !states.free;
    const isMerged = state === "pause" && states.free && !names.includes("free") && size === 1;
    const cv = own.typical ? own.cv : USUAL_CV * (isPlanar ? Math.max(3 - size, 1) : 1);
    const typical = own.typical || Math.sqrt(1 - (isPlanar ? cv ** 2 : 0));
    Object.assign(values, {
      [`v_${name}`]: (state === "backward" ? -1 : 1) * own.speed * typical,
      [`spread_${name}`]: own.speed * (variant.parts.includes("typical_speed") ? cv : 1 / meanSize(0, 1, isPlanar)),
      [`cv_${name}`]: cv / typical,
      [`diffusion_${name}`]: isFaster
        ? (diffusion + sigma ** 2 / dt) * (2 + 6 * size)
        : isMerged
          ? diffusion
          : orElse(own.diffusion, (diffusion * size) / 3),
      [`wander_${name}`]: orElse(own.wander, (0.02 * size) / dt),
      [`share_${name}`]: Math.min(orElse(own.time, 0.15 * size), 0.9),
      [`rate_${name}`]: rate,
    });
  }
  return values;
}

/** Of the background, over time. */
function meanDiffusion({ states: { pause = AT_REST, free = AT_REST } }: Sketch): number {
  return (pause.time * pause.diffusion + free.time * free.diffusion) / (pause.time + free.time) || 0;
}

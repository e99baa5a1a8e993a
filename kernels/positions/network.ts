// What every back end needs to know of a motion, for the likelihood of positions. docs/likelihoods.md defines it.

import type { Motion } from "../motion.js";
import { stationary } from "../stationary.js";

/**
 * States that a track never leaves: either all those that switch, or one that does not. A stretch's likelihood is the
 * sum over networks of `share` times the network's own. Each is filtered apart, since over a long stretch one may fall
 * below another by more than a float can hold, and still win in the end.
 */
export interface Network {
  /** [m] Its states' places in the motion. */
  readonly states: readonly number[];
  /** The probability that a track is in this network. */
  readonly share: number;
  /** [m] π within the network. */
  readonly start: readonly number[];
  /** [m] vΔt */
  readonly steps: readonly number[];
  /** [m] The variance of a run's step about its state's, (τΔt)². */
  readonly runVariances: readonly number[];
  /** [m] The variance that diffusion adds in one frame, 2DΔt. */
  readonly diffusionVariances: readonly number[];
  /** [m × m] QΔt */
  readonly generator: readonly number[];
  /** The range of vΔt over all the motion's states. */
  readonly span: number;
}

/**
 * Whether runs differ in velocity. New fits of such a motion use `camera`, so only `reference` follows it here, for the
 * results that were stored under `positions`.
 */
export function hasSpread({ spread }: Motion): boolean {
  return spread.some((one) => one !== 0);
}

/** The network that switches comes first, if there is one. Gives nothing where π is not unique. */
export function networksOf(motion: Motion): Network[] | undefined {
  const { velocities, rates, transitions, diffusion, spread, dt } = motion;
  const start = stationary(motion);
  if (!start) return undefined;
  const all = [...start.keys()];
  const switching = all.filter((s) => rates[s] > 0);
  const groups = [switching, ...all.filter((s) => rates[s] === 0).map((s) => [s])];
  const span = (Math.max(...velocities) - Math.min(...velocities)) * dt;

  return groups.slice(switching.length > 0 ? 0 : 1).map((states) => {
    const share = states.reduce((sum, s) => sum + start[s], 0);
    const generator: number[] = [];
    for (const s of states) {
      for (const u of states) generator.push(rates[s] * dt * (s === u ? -1 : transitions[s * all.length + u]));
    }
    return {
      states,
      share,
      start: states.map((s) => (share > 0 ? start[s] / share : 1 / states.length)),
      steps: states.map((s) => velocities[s] * dt),
      runVariances: states.map((s) => (spread[s] * dt) ** 2),
      diffusionVariances: states.map((s) => 2 * diffusion[s] * dt),
      generator,
      span,
    };
  });
}

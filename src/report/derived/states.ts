// What a fitted motion says of each of its states.

import type { Motion } from "../../../kernels/motion.js";
import { stationary } from "../../../kernels/stationary.js";
import { meanSpeed } from "../../model/runs.js";
import type { CheckedFit } from "../detail.js";
import { percent, short } from "../format.js";
import { type Dimension, unitOf } from "../units.js";

/** Over all tracks, those that never switch included. NaN where π is not unique. */
export function shareOfTime(motion: Motion, s: number): number {
  return stationary(motion)?.[s] ?? Number.NaN;
}

/** Nothing where all tracks share one σ. */
export function describePrecision({ motion, sigmas: [least, greatest], units }: CheckedFit): string | undefined {
  if (least === greatest && motion.sigmaScatter === 0) return undefined;
  const reach = Math.exp(1.96 * motion.sigmaScatter);
  const typical = `${short(motion.sigma, 2)} ${unitOf("length", units)}`;
  return `A position's error, sigma, is ${typical} in a typical track, and from ${short(least / reach, 2)} to ${short(greatest * reach, 2)} among ${reach > 1 ? "nearly all of " : ""}them.`;
}

export function describeStates({ model, motion, units, isPlanar }: CheckedFit): string {
  const amount = (value: number, dimension: Dimension, digits = 3): string =>
    `${short(value, digits)} ${unitOf(dimension, units)}`;
  const pace = (s: number): string => {
    const [velocity, spread, diffusion] = [motion.velocities[s], motion.spread[s], motion.diffusion[s]];
    if (isPlanar && (velocity > 0 || spread > 0)) return `moves at ${amount(meanSpeed(motion, s, true), "speed")}`;
    const scatter = spread > 0 ? ` (sd ${short(spread, 2)} between runs)` : "";
    if (velocity !== 0) return `moves at ${amount(velocity, "speed")}${scatter}`;
    if (spread > 0) return `moves either way at ${amount(meanSpeed(motion, s), "speed")}`;
    return diffusion > 0 ? `diffuses at ${amount(diffusion, "diffusion", 2)}` : "stays put";
  };
  if (model.states.length === 1) return `Under ${model.name}, all cargo ${pace(0)}, and never switches.`;

  const states = model.states.map((name, s) => {
    const share = shareOfTime(motion, s);
    if (motion.rates[s] === 0) return `${name} ${pace(s)} for good, in ${percent(share)} of tracks`;
    if (share === 0) return `${name} is never entered`;
    return `${name} ${pace(s)} and lasts ${amount(1 / motion.rates[s], "time", 2)}`;
  });
  return `Under ${model.name}, on average, ${states.join("; ")}.`;
}

import { effectiveSigma } from "../../kernels/motion.js";
import { valueIn } from "./model.js";
import type { Space } from "./space.js";

/** Enough for every exchange among six states. */
const MOST_RELABELLINGS = 720;

/**
 * θ with its states exchanged, in every way that their velocities allow. Where the priors do not tell two states
 * apart, each mode has such twins, and the optimiser need not have found them. One that is just outside the prior
 * matters too, so the results may break bounds and orders.
 */
export function relabellings(theta: Float64Array, space: Space): Float64Array[] {
  const motion = space.maker.make(theta);
  const margin = effectiveSigma(motion) / motion.dt;
  const suits = (source: number, s: number): boolean => {
    // Runs with velocities of their own are another kind of motion, whatever their mean.
    if (motion.spread[source] > 0 !== motion.spread[s] > 0) return false;
    const i = space.parameters.findIndex(({ kind, state }) => kind === "velocity" && state === s);
    const [low, high] = i < 0 ? [motion.velocities[s], motion.velocities[s]] : [space.low[i], space.high[i]];
    return motion.velocities[source] >= low - margin && motion.velocities[source] <= high + margin;
  };

  const found: Float64Array[] = [];
  /** @param sources which of `motion`'s states each of the first few stands for */
  const extend = (sources: number[]): void => {
    if (sources.length < motion.rates.length) {
      for (const source of motion.rates.keys()) {
        if (found.length >= MOST_RELABELLINGS) return;
        if (!sources.includes(source) && suits(source, sources.length)) extend([...sources, source]);
      }
    } else if (sources.some((source, s) => source !== s)) {
      const values = space.parameters.map(({ kind, state, to }) =>
        valueIn(motion, { kind, state: sources[state], to: sources[to] }),
      );
      found.push(Float64Array.from(values));
    }
  };
  extend([]);
  return found;
}

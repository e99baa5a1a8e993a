import type { Motion } from "../../motion.js";
import type { Measurement } from "../../positions/measurement.js";
import type { Network } from "../../positions/network.js";
import type { Filter } from "../filter.js";
import { logSum } from "../special.js";
import { carriedSize, NetworkFilter } from "./network-filter.js";

export function positionsFilter(motion: Motion, networks: readonly Network[], measurement: Measurement): Filter {
  const [only, ...others] = networks;
  if (others.length > 0) return new MixtureFilter(motion, networks, measurement);
  return new NetworkFilter(only, motion, measurement, new Float64Array(carriedSize(only)));
}

/** A track is in one of several networks for good. This runs a filter for each, and weighs them in logarithms. */
class MixtureFilter implements Filter {
  readonly states: number[];
  readonly carried: Float64Array;
  /** [networks] The log-probability of each, given the increments so far. It is the first part of `carried`. */
  private readonly logShares: Float64Array;
  /** `first` is the place of a filter's first component among all. */
  private readonly parts: { filter: Filter; first: number; weights: Float64Array }[];

  constructor(
    motion: Motion,
    private readonly networks: readonly Network[],
    measurement: Measurement,
  ) {
    this.carried = new Float64Array(networks.reduce((size, network) => size + 1 + carriedSize(network), 0));
    this.logShares = this.carried.subarray(0, networks.length);
    let [used, components] = [networks.length, 0];
    this.parts = networks.map((network) => {
      const own = this.carried.subarray(used, used + carriedSize(network));
      const filter = new NetworkFilter(network, motion, measurement, own);
      const [first, c] = [components, filter.states.length];
      [used, components] = [used + own.length, first + c];
      return { filter, first, weights: new Float64Array(c * (c + 1)) };
    });
    this.states = this.parts.flatMap(({ filter }) => filter.states);
  }

  restart(stretch: number): void {
    for (const [i, { filter }] of this.parts.entries()) {
      filter.restart(stretch);
      this.logShares[i] = Math.log(this.networks[i].share);
    }
  }

  advance(dy: number): number {
    const { parts, logShares } = this;
    for (let i = 0; i < parts.length; i++) if (logShares[i] > -Infinity) logShares[i] += parts[i].filter.advance(dy);
    const logDensity = logSum(logShares);
    for (let i = 0; i < parts.length; i++) logShares[i] -= logDensity;
    return logDensity;
  }

  below(dy: number): number {
    return this.parts.reduce((sum, { filter }, i) => sum + Math.exp(this.logShares[i]) * filter.below(dy), 0);
  }

  probabilities(out: Float64Array): void {
    for (const [i, { filter, first }] of this.parts.entries()) {
      const own = out.subarray(first, first + filter.states.length);
      filter.probabilities(own);
      for (let j = 0; j < own.length; j++) own[j] *= Math.exp(this.logShares[i]);
    }
  }

  weights(out: Float64Array): void {
    const all = this.states.length;
    out.fill(0);
    for (const { filter, first, weights } of this.parts) {
      const c = filter.states.length;
      filter.weights(weights);
      for (let j = 0; j < c; j++) {
        const row = (first + j) * (all + 1);
        for (let i = 0; i < c; i++) out[row + first + i] = weights[j * (c + 1) + i];
        out[row + all] = weights[j * (c + 1) + c];
      }
    }
  }
}

import { isLogUniform } from "../../model/model.js";
import type { Random } from "../../model/random.js";
import type { Space } from "../../model/space.js";
import { type Fitter, together, translated } from "../fitter.js";
import { Chain, runChains } from "./chain.js";
import { type Marginal, summarise } from "./diagnostics.js";
import { Proposal } from "./proposal.js";

export interface McmcSettings {
  readonly chains: number;
  /** Draws a chain, made in `updates` stages, after each of which its proposal adapts. */
  readonly burnin: number;
  readonly updates: number;
  /** Draws a chain that are kept. */
  readonly samples: number;
  /** The paper's α, which multiplies the proposal's covariance. */
  readonly scale: number;
  readonly start: "mle" | "prior" | "truth";
  /** How often unconverged chains may run on. */
  readonly extend: number;
}

export interface Posterior {
  /** [k][chains][samples], on the natural scale. */
  readonly draws: Float64Array[][];
  /** [k] */
  readonly marginals: Marginal[];
  /** The most likely draw, and its log-likelihood as the back end gave it. */
  readonly bestDraw: Float64Array;
  readonly bestValue: number;
  readonly converged: boolean;
}

/** Chains have not converged while any R̂ is this or more. */
const UNCONVERGED_RHAT = 1.1;

/** Samples one model's posterior on one dataset. Chains walk on log λ, so that the prior is flat. */
export class Sampler {
  private readonly rates: number[];
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor(
    private readonly space: Space,
    private readonly settings: McmcSettings,
  ) {
    this.rates = [...space.parameters.keys()].filter((i) => isLogUniform(space.parameters[i].kind));
    this.low = this.toWalk(space.low);
    this.high = this.toWalk(space.high);
  }

  /**
   * @param centre the θ to start at or about: the mode, or the truth
   * @param others further modes. The chains take them all in turn.
   */
  sample(centre: Float64Array, random: Random, others: readonly Float64Array[] = []): Fitter<Posterior> {
    const pool: Float64Array[] = [];
    const centres = [centre, ...others].slice(0, this.settings.chains).map((theta) => this.toWalk(theta));
    return translated(this.walk(centres, random), (point, slot) => {
      pool[slot] ??= new Float64Array(point.length);
      return this.toTheta(point, pool[slot]);
    });
  }

  private *walk(centres: readonly Float64Array[], random: Random): Fitter<Posterior> {
    const { chains: count, burnin, updates, samples, scale, extend } = this.settings;
    const widths = yield* together(centres.map((centre) => this.widths(centre)));
    const homes = Array.from({ length: count }, (_, chain) => chain % centres.length);
    const streams = homes.map((_, chain) => random.branch(chain));
    const starts = yield* together(homes.map((home, c) => this.start(centres[home], widths[home], streams[c])));
    const chains = starts.map(
      ([point, value], c) => new Chain(point, value, new Proposal(widths[homes[c]], scale, updates > 0), streams[c]),
    );

    const parts = Math.min(Math.max(updates, 1), burnin);
    const ends = Array.from({ length: parts + 1 }, (_, i) => Math.round((i * burnin) / parts));
    const warmUp = ends.slice(1).map((end, i) => end - ends[i]);
    for (let round = 0; ; round++) {
      yield* runChains(chains, round === 0 ? [...warmUp, samples] : [samples], this.support);
      const draws = Array.from(centres[0], (_, i) =>
        chains.map((chain) => chain.draws.subarray(i * samples, (i + 1) * samples)),
      );
      for (const i of this.rates) for (const chain of draws[i]) exponentiate(chain);
      const marginals = draws.map(summarise);
      const converged = marginals.every(({ rhat }) => rhat < UNCONVERGED_RHAT);
      if (!converged && round < extend) continue;
      const { best, bestValue } = chains.reduce((a, b) => (b.bestValue > a.bestValue ? b : a));
      return { draws, marginals, converged, bestDraw: this.toTheta(best, best), bestValue };
    }
  }

  private *widths(centre: Float64Array): Fitter<Float64Array> {
    return Float64Array.from(yield* together([...centre.keys()].map((i) => this.width(centre, i))));
  }

  /** About how far one coordinate can move before the log-likelihood falls by ½. It serves on a bound too. */
  private *width(centre: Float64Array, i: number): Fitter<number> {
    const [peak] = yield [centre];
    let width = (this.high[i] - this.low[i]) / 4;
    for (let halvings = 0; halvings < 40; halvings++, width /= 2) {
      const probes = [width, -width].map((move) => centre.with(i, centre[i] + move)).filter(this.support);
      if (probes.length === 0) continue;
      const values = yield probes;
      const fall = probes.reduce((sum, _, j) => sum + peak - values[j], 0) / probes.length;
      if (fall < 0.8) break;
    }
    return width;
  }

  /** A first point with a likelihood. About the mode they are spread wider than the posterior, as R̂ needs. */
  private *start(centre: Float64Array, widths: Float64Array, random: Random): Fitter<[Float64Array, number]> {
    const { start } = this.settings;
    for (let attempt = 0; attempt < 1000; attempt++) {
      const point = centre.slice();
      // Sweeps of uniform moves, one coordinate at a time, wander over the support however it is cut.
      for (let sweep = 0; sweep < { mle: 3, prior: 200, truth: attempt }[start]; sweep++) {
        for (let i = 0; i < point.length; i++) {
          const before = point[i];
          if (start === "prior") point[i] = random.between(this.low[i], this.high[i]);
          else point[i] += widths[i] * random.between(-2, 2);
          if (!this.support(point)) point[i] = before;
        }
      }
      const [value] = yield [point];
      if (value > -Infinity) return [point, value];
    }
    throw new Error("no start for the chains has a likelihood");
  }

  private readonly support = (point: Float64Array): boolean => {
    for (let i = 0; i < point.length; i++) if (!(point[i] >= this.low[i] && point[i] <= this.high[i])) return false;
    // What remains to check are sums of probabilities and orders, which the logarithm leaves as they are.
    return this.space.keepsConstraints(point);
  };

  private toWalk(theta: Float64Array): Float64Array {
    return theta.map((value, i) => (this.rates.includes(i) ? Math.log(value) : value));
  }

  private toTheta(point: Float64Array, out: Float64Array): Float64Array {
    const { low, high } = this.space;
    for (let i = 0; i < point.length; i++) out[i] = point[i];
    for (const i of this.rates) out[i] = Math.min(Math.max(Math.exp(point[i]), low[i]), high[i]);
    return out;
  }
}

function exponentiate(draws: Float64Array): void {
  for (let i = 0, last = Number.NaN; i < draws.length; i++) {
    const value = draws[i];
    draws[i] = value === last ? draws[i - 1] : Math.exp(value);
    last = value;
  }
}

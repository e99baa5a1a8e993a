import type { Increments, LikelihoodKind, Switches } from "../backend.js";
import type { Motion } from "../motion.js";
import { stationary } from "../stationary.js";
import { allSwitches } from "./all-switches.js";
import { oneSwitch } from "./one-switch.js";
import { logSum } from "./special.js";
import type { StepDensity } from "./step-density.js";
import { twoSwitches } from "./two-switches.js";

const DENSITIES = { 1: oneSwitch, 2: twoSwitches, all: allSwitches };

/** @param start π */
export function stepDensity(motion: Motion, start: Float64Array, switches: Switches): StepDensity {
  return DENSITIES[switches](motion, start);
}

/**
 *     track      L = π · G(Δy_1) · G(Δy_2) ⋯ G(Δy_N) · 1
 *     marginal   L = Π_i π · G(Δy_i) · 1
 *
 * In logarithms throughout, so that nothing underflows however far an increment lies from the model.
 */
export function logLikelihood(motion: Motion, data: Increments, kind: LikelihoodKind): number {
  const start = stationary(motion);
  if (!start) return -Infinity;
  const density = stepDensity(motion, start, kind.switches);
  const logStart = start.map(Math.log);
  const logG = new Float64Array(start.length ** 2);
  const filter = new Filter(start.length);

  let total = 0;
  let next = 0;
  for (const length of data.lengths) {
    for (let i = 0; i < length; i++) {
      if (i === 0 || kind.likelihood === "marginal") filter.logAlpha.set(logStart);
      density(data.increments[next++], logG);
      total += filter.advance(logG);
      if (!Number.isFinite(total)) return total;
    }
  }
  return total;
}

/** The forward pass. */
export class Filter {
  /** [n] The log-probability of each state, given the increments so far. */
  readonly logAlpha: Float64Array;
  private readonly terms: Float64Array;
  private readonly next: Float64Array;

  constructor(private readonly n: number) {
    this.logAlpha = new Float64Array(n);
    this.terms = new Float64Array(n);
    this.next = new Float64Array(n);
  }

  /** α ← α · G, normalised. Returns the log density of this increment, given those before it. */
  advance(logG: Float64Array): number {
    const { n, logAlpha, terms, next } = this;
    for (let u = 0; u < n; u++) {
      for (let s = 0; s < n; s++) terms[s] = logAlpha[s] + logG[s * n + u];
      next[u] = logSum(terms);
    }
    const logDensity = logSum(next);
    for (let u = 0; u < n; u++) logAlpha[u] = next[u] - logDensity;
    return logDensity;
  }
}

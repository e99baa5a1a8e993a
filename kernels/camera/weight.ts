// A belief may fall behind the rest by more than a float can hold, and still win in the end. So weights are logarithms.

import { ONE, type Real, sum, ZERO } from "../program/real.js";

export type Precision = "single" | "double";

/** factor · 2^log. The factor takes what is of moderate size, so that one logarithm a frame serves for all of it. */
export interface Weight {
  readonly log: Real;
  readonly factor: Real;
}

export const UNIT_WEIGHT: Weight = { log: ZERO, factor: ONE };

/** Stands for log 0, since a GPU promises nothing of infinities. */
const NEVER = -1e30;
/** In halvings, the least share that a weight has of a sum. Below that, products would be slow subnormal numbers. */
const LEAST_SHARE = { single: -70, double: -500 };

export function weightOf(probability: Real): Weight {
  return { log: probability.minus(1e-30).ifPositive(probability.atLeast(1e-30).log2(), NEVER), factor: ONE };
}

export function product(a: Weight, b: Weight): Weight {
  return { log: a.log.plus(b.log), factor: a.factor.times(b.factor) };
}

export function quotient(a: Weight, b: Weight): Weight {
  return { log: a.log.minus(b.log), factor: a.factor.over(b.factor) };
}

/** The same weight, with a factor of 1. */
export function settled({ log, factor }: Weight): Weight {
  return { log: log.plus(factor.log2()), factor: ONE };
}

/** The total of some weights, and each one's share of it. */
export function pooled(weights: readonly Weight[], precision: Precision): { total: Weight; shares: Real[] } {
  if (weights.length === 1) return { total: weights[0], shares: [ONE] };
  const top = weights.map(({ log }) => log).reduce((most, log) => most.atLeast(log));
  const terms = weights.map(({ log, factor }) => factor.times(log.minus(top).atLeast(LEAST_SHARE[precision]).exp2()));
  const factor = sum(terms);
  const inverse = ONE.over(factor);
  return { total: { log: top, factor }, shares: terms.map((term) => term.times(inverse)) };
}

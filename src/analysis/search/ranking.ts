// Which variant serves all replicates best.

import { hasRuns, isSteady, runStatesOf } from "../candidates.js";
import type { Variant } from "../variants.js";
import type { Maxima, Maximum } from "./maxima.js";

/** Nothing where not even a background could be fitted. */
export function backgroundOf(maxima: Maxima, replicate: number): Maximum | undefined {
  return maxima.sound(replicate, ({ kind }) => !hasRuns(kind))[0];
}

/**
 * The sum of the replicates' BIC. It is infinite for a variant that has not been fitted to all, or that imitates
 * something in all. A drug may have stopped the runs in some replicates, and there the variant's can go anywhere. It
 * then counts as the best simpler model that is sound, with its own number of parameters.
 */
export function summedBic(maxima: Maxima, variant: Variant): number {
  const found = maxima.of(variant);
  if (found.length < maxima.samples.length || found.every(({ imitation }) => imitation)) return Infinity;
  const directions = ({ kind }: Variant): number => runStatesOf(kind).length - (isSteady(kind) ? 0.5 : 0);
  const bics = found.map(({ bic, imitation, k, n }, r) => {
    const simpler = imitation ? maxima.sound(r, (other) => directions(other) < directions(variant)) : [];
    return Math.min(
      imitation ? Infinity : bic,
      ...simpler.map((one) => one.bic + Math.max(k - one.k, 1) * Math.log(n)),
    );
  });
  return bics.reduce((sum, bic) => sum + bic);
}

/** Best first, without those that cannot be chosen. */
export function ranked(maxima: Maxima, among: (variant: Variant) => boolean = () => true): Variant[] {
  const scored = maxima.variants.filter(among).map((variant) => ({ variant, bic: summedBic(maxima, variant) }));
  return scored
    .filter(({ bic }) => bic < Infinity)
    .sort((a, b) => a.bic - b.bic)
    .map(({ variant }) => variant);
}

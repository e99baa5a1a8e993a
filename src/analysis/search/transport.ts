// One model serves all replicates, but a drug may have stopped the transport in some, or that in one direction. The
// model's runs will then be put to some other use there, and must not be reported as runs.

import { hasRuns } from "../candidates.js";
import { DIRECTIONS, type Direction, type Transport } from "../measures.js";
import { type Variant, variantOf } from "../variants.js";
import type { Maxima } from "./maxima.js";
import { backgroundOf } from "./ranking.js";

/** A direction that has more than this share of the distance covered is not in doubt. */
const MINOR = 0.2;

/** [replicates] */
export async function transportOf(maxima: Maxima, chosen: Variant, directed: boolean): Promise<Transport[]> {
  const { samples } = maxima;
  if (!hasRuns(chosen.kind) || samples.length === 1) return samples.map(() => ({ transports: hasRuns(chosen.kind) }));

  const without = (way: Direction): Variant =>
    variantOf(way === "forward" ? "one-way-backward" : "one-way-forward", chosen.parts);
  const doubted = samples.map((_, r) => {
    const { imitation, sketch } = maxima.at(chosen, r) ?? {};
    const distances = DIRECTIONS.map((way) => Number(sketch?.states[way]?.time) * Number(sketch?.states[way]?.speed));
    const isMinor = (s: number): boolean => Boolean(imitation) || distances[s] < MINOR * (distances[0] + distances[1]);
    return DIRECTIONS.filter((_, s) => directed && chosen.kind === "two-way" && isMinor(s));
  });
  await maxima.climb(
    DIRECTIONS.map((way) => ({
      variant: without(way),
      from: (r) => (doubted[r].includes(way) ? [maxima.at(chosen, r)?.sketch] : []),
    })),
  );

  return samples.map((_, r) => {
    const bicOf = (variant: Variant): number =>
      (maxima.at(variant, r)?.imitation ? undefined : maxima.at(variant, r)?.bic) ?? Infinity;
    // A small replicate may not pay for the chosen model's parameters, and yet for those of a simpler one with runs.
    const [runs] = maxima.sound(r, ({ kind }) => hasRuns(kind));
    const transports = runs?.bic < Number(backgroundOf(maxima, r)?.bic);
    const [lacks] = doubted[r]
      .filter((way) => bicOf(without(way)) < bicOf(chosen))
      .sort((a, b) => bicOf(without(a)) - bicOf(without(b)));
    return { transports, lacks: transports ? lacks : undefined };
  });
}

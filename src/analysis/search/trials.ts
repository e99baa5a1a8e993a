// What a search has to tell of the models that it did not choose.

import type { Imitation } from "../../findings/sentences.js";
import { THRESHOLDS } from "../../findings/thresholds.js";
import type { Candidate } from "../candidates.js";
import { type Measures, measuresOf, mislinkState } from "../measures.js";
import { CAMERA } from "../specs.js";
import { ratiosOf } from "../track-means.js";
import { IMAGING, keyOf, type Named, named, type Refinement, type Variant } from "../variants.js";
import type { Maxima } from "./maxima.js";
import { ranked, summedBic } from "./ranking.js";

/** How one model fared over all replicates, with the refinements that suited it best. */
export interface Trial {
  readonly model: Candidate;
  readonly with?: readonly Refinement[];
  /** `too close` is for runs that beat the background by too little. Only release 0.1.0 gave the last four. */
  readonly verdict:
    | "chosen"
    | "worse"
    | "too close"
    | "imitates noise"
    | "not fitted"
    | "not confirmed"
    | "control"
    | "screened out"
    | "dropped";
  /** Estimated parameters in each replicate, and the sum of the replicates' BIC. Absent if it was not fitted to all. */
  readonly k?: number;
  readonly bic?: number;
  readonly imitation?: Imitation;
  /** Why it was not fitted. */
  readonly cause?: string;
}

/** The measures of a model that fits about as well as the chosen one. */
export interface Rival extends Named {
  readonly measures: Measures;
}

/** Each costs a pass over the data. */
const MOST_RIVALS = 3;

export function nameIn(maxima: Maxima, variant: Variant): Named {
  const found = maxima.of(variant);
  return named(
    variant,
    found.length > 0 && found.every(({ model, motion }) => mislinkState(model, motion) !== undefined),
  );
}

/** The chosen model first, and then the rest from the best down. */
export function trialsOf(maxima: Maxima, chosen: Variant): Trial[] {
  const best = summedBic(maxima, chosen);
  const trials = maxima.variants.flatMap((variant): Trial | never[] => {
    const found = maxima.of(variant);
    const [name, cause, bic] = [nameIn(maxima, variant), maxima.failureOf(variant), summedBic(maxima, variant)];
    if (found.length < maxima.samples.length) return cause ? { ...name, verdict: "not fitted", cause } : [];
    const [{ k, imitation }] = found;
    if (bic === Infinity)
      return { ...name, verdict: "imitates noise", k, bic: found.reduce((sum, one) => sum + one.bic, 0), imitation };
    return { ...name, verdict: variant === chosen ? "chosen" : bic < best ? "too close" : "worse", k, bic };
  });
  const place = ({ verdict, bic = Number.MAX_VALUE }: Trial): number =>
    verdict === "chosen" ? -Number.MAX_VALUE : bic;
  trials.sort((a, b) => place(a) - place(b));
  return trials.filter(({ model }, i) => trials.findIndex((other) => other.model === model) === i);
}

/** [replicates] The closest of those that differ from the chosen model in how the cargo moves, and not only in how it is filmed. */
export function rivalsOf(maxima: Maxima, chosen: Variant, directed: boolean): Rival[][] {
  const motionOf = ({ kind, parts }: Variant): string =>
    keyOf({ kind, parts: parts.filter((part) => !IMAGING.some((one) => one === part)) });
  const close = ranked(maxima).filter(
    (one) => summedBic(maxima, one) < summedBic(maxima, chosen) + THRESHOLDS.choice.alike,
  );
  const distinct = close.filter((one, i) =>
    [chosen, ...close.slice(0, i)].every((other) => motionOf(other) !== motionOf(one)),
  );
  return maxima.samples.map(({ data }, r) =>
    distinct.slice(0, MOST_RIVALS).flatMap((variant) => {
      const found = maxima.at(variant, r);
      if (!found || found.imitation) return [];
      const reading = {
        directed,
        isPlanar: maxima.filming.isPlanar,
        ratios: ratiosOf(found.motion, data, CAMERA),
        mislinks: mislinkState(found.model, found.motion),
      };
      return { ...nameIn(maxima, variant), measures: measuresOf(found.model, found.motion, reading) };
    }),
  );
}

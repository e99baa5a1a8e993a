// Which candidate serves all replicates best.

import type { Imitation } from "../../findings/sentences.js";
import { criterionValue } from "../../inference/criteria.js";
import { type Candidate, WITHOUT_RUNS } from "../candidates.js";
import { imitationIn } from "./imitation.js";
import type { Maxima } from "./maxima.js";

/** [replicates] Infinite for a candidate that has not been fitted to all. */
function bicsOf(maxima: Maxima, candidate: Candidate): number[] {
  return maxima.of(candidate)?.map((maximum) => criterionValue("BIC", maximum)) ?? maxima.samples.map(() => Infinity);
}

export function summedBic(maxima: Maxima, candidate: Candidate): number {
  return bicsOf(maxima, candidate).reduce((sum, bic) => sum + bic);
}

/** Those that have been fitted, best first. A tie keeps the given order. */
export function ranked(maxima: Maxima, candidates: readonly Candidate[]): Candidate[] {
  return candidates.filter((one) => maxima.of(one)).sort((a, b) => summedBic(maxima, a) - summedBic(maxima, b));
}

/** [replicates] How far a candidate's BIC is below that of the replicate's best model without runs. */
function gainsOf(maxima: Maxima, candidate: Candidate): number[] {
  const rivals = WITHOUT_RUNS.map((rival) => bicsOf(maxima, rival));
  return bicsOf(maxima, candidate).map((bic, r) => Math.min(...rivals.map((bics) => bics[r])) - bic);
}

/**
 * What a candidate imitates, if it owes most of its lead to that. Each replicate counts by what it gains from the
 * runs, since one whose transport a drug has stopped may put them anywhere.
 */
export function imitationOf(maxima: Maxima, candidate: Candidate, persistent: boolean): Imitation | undefined {
  const weights = gainsOf(maxima, candidate).map((gain) => Math.max(gain, 1));
  const votes = (maxima.of(candidate) ?? [])
    .map(({ motion }, r) => ({ imitation: imitationIn(candidate, motion, persistent), weight: weights[r] }))
    .sort((a, b) => b.weight - a.weight);
  const balance = votes.reduce((sum, { imitation, weight }) => sum + (imitation ? weight : -weight), 0);
  return balance > 0 ? votes.find(({ imitation }) => imitation)?.imitation : undefined;
}

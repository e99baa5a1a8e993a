// Which candidate serves all replicates best.

import { criterionValue } from "../../inference/criteria.js";
import type { Candidate } from "../candidates.js";
import type { Maxima } from "./maxima.js";

export const WITHOUT_RUNS: readonly Candidate[] = ["still", "diffusing", "diffusing+stuck"];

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
export function gainsOf(maxima: Maxima, candidate: Candidate): number[] {
  const rivals = WITHOUT_RUNS.map((rival) => bicsOf(maxima, rival));
  return bicsOf(maxima, candidate).map((bic, r) => Math.min(...rivals.map((bics) => bics[r])) - bic);
}

// One model serves all replicates, but a drug may have stopped the transport in some. Its runs will then be put to some
// other use there, and must not be reported as runs.

import { criterionValue } from "../../inference/criteria.js";
import { type Candidate, CONTROL, hasRuns, WITHOUT_RUNS } from "../candidates.js";
import { imitationIn } from "./imitation.js";
import type { Maxima } from "./maxima.js";
import { LIKELY, PLAIN, persistenceOf } from "./persistence.js";
import type { Choice } from "./search.js";

/** [replicates] Whether each shows transport by itself, by the rules that the whole experiment is held to. */
export async function transportOf(maxima: Maxima, { model, trials }: Choice): Promise<boolean[]> {
  const { samples } = maxima;
  if (!hasRuns(model) || samples.length === 1) return samples.map(() => hasRuns(model));
  const persistence = samples.map(({ data }) => persistenceOf([data]));
  const bic = (candidate: Candidate, r: number): number => {
    const maximum = maxima.at(candidate, r);
    return maximum && !imitationIn(candidate, maximum.motion, persistence[r] >= PLAIN)
      ? criterionValue("BIC", maximum)
      : Infinity;
  };
  // A small replicate may not pay for the chosen model's parameters, and yet for those of a simpler one with runs.
  const withRuns = trials.map((trial) => trial.model).filter(hasRuns);
  const beats = (rivals: readonly Candidate[], r: number): boolean =>
    withRuns.some((candidate) => rivals.every((rival) => bic(candidate, r) < bic(rival, r)));

  const inDoubt = [...samples.keys()].filter((r) => persistence[r] < LIKELY && beats(WITHOUT_RUNS, r));
  await maxima.climb([{ candidate: CONTROL, starts: 3, replicates: inDoubt }]);
  return samples.map((_, r) => beats(inDoubt.includes(r) ? [...WITHOUT_RUNS, CONTROL] : WITHOUT_RUNS, r));
}

// One model serves all replicates, but a drug may have stopped the transport in some, or that in one direction. The
// model's runs will then be put to some other use there, and must not be reported as runs.

import { THRESHOLDS } from "../../findings/thresholds.js";
import { persistenceOf } from "../../findings/transport.js";
import { criterionValue } from "../../inference/criteria.js";
import { startOf } from "../../model/simulate.js";
import { type Candidate, CONTROL, hasRuns, hasStuck, kindOf, WITHOUT_RUNS } from "../candidates.js";
import { DIRECTIONS, type Direction, type Transport } from "../measures.js";
import { estimatedBy } from "./guesses.js";
import { imitationIn } from "./imitation.js";
import type { Maxima } from "./maxima.js";
import type { Choice } from "./search.js";

/** A direction that has more than this share of the distance covered is not in doubt. */
const MINOR = 0.2;

/** A candidate's BIC on a replicate. Infinite if it was not fitted there, or its runs imitate something. */
type Scores = (candidate: Candidate, replicate: number) => number;

/** [replicates] */
export async function transportOf(maxima: Maxima, { model, trials }: Choice, directed: boolean): Promise<Transport[]> {
  const { samples } = maxima;
  if (!hasRuns(model) || samples.length === 1) return samples.map(() => ({ transports: hasRuns(model) }));
  const persistence = samples.map(({ data }) => persistenceOf([data]));
  const bic: Scores = (candidate, r) => {
    const maximum = maxima.at(candidate, r);
    const isSound = maximum && !imitationIn(candidate, maximum.motion, persistence[r] >= THRESHOLDS.transport.plain);
    return isSound ? criterionValue("BIC", maximum) : Infinity;
  };
  // A small replicate may not pay for the chosen model's parameters, and yet for those of a simpler one with runs.
  const withRuns = trials.map((trial) => trial.model).filter(hasRuns);
  const beats = (rivals: readonly Candidate[], r: number): boolean =>
    withRuns.some((candidate) => rivals.every((rival) => bic(candidate, r) < bic(rival, r)));

  const inDoubt = [...samples.keys()].filter(
    (r) => persistence[r] < THRESHOLDS.transport.likely && beats(WITHOUT_RUNS, r),
  );
  await maxima.climb([{ candidate: CONTROL, starts: 3, replicates: inDoubt }]);
  const transports = samples.map((_, r) => beats(inDoubt.includes(r) ? [...WITHOUT_RUNS, CONTROL] : WITHOUT_RUNS, r));
  const lacking =
    directed && kindOf(model) === "two-way" ? await directionsLacking(maxima, model, transports, bic) : [];
  return transports.map((shows, r) => ({ transports: shows, lacks: lacking[r] }));
}

/** [replicates] The direction without which each fits better, if any. */
async function directionsLacking(
  maxima: Maxima,
  chosen: Candidate,
  transports: readonly boolean[],
  bic: Scores,
): Promise<(Direction | undefined)[]> {
  const fits = maxima.of(chosen) ?? [];
  const minor = fits.map(({ motion }, r) => {
    const distances = DIRECTIONS.map((_, s) => startOf(motion)[s] * Math.abs(motion.velocities[s]));
    return DIRECTIONS.find((_, s) => transports[r] && distances[s] < MINOR * (distances[0] + distances[1]));
  });
  const without = (direction: Direction): Candidate =>
    `one-way-${direction === "forward" ? "backward" : "forward"}${hasStuck(chosen) ? "+stuck" : ""}`;
  await maxima.climb(
    DIRECTIONS.map((direction) => ({
      candidate: without(direction),
      starts: 0,
      guesses: (r) => [estimatedBy(fits[r].values, without(direction))],
      replicates: [...minor.keys()].filter((r) => minor[r] === direction),
    })),
  );
  return minor.map((direction, r) =>
    direction && bic(without(direction), r) < bic(chosen, r) ? direction : undefined,
  );
}

// Most of a search goes on models that lose. On large replicates they lose just as surely on a sample of the tracks.
// The sample only rules models out: its best maximum need not be that of the whole, so the rest are searched afresh.

import { byTrack, pool } from "../../data/tracks/segments.js";
import { THRESHOLDS } from "../../findings/thresholds.js";
import { type Candidate, hasRuns, kindOf } from "../candidates.js";
import { Maxima, type Sample } from "./maxima.js";
import { type Choice, chooseModel, type Premises, type Trial } from "./search.js";

/** A replicate with twice this many increments, or more, is first searched on a sample of about this size. */
const SAMPLE_SIZE = 20_000;
/** A model goes on to all the tracks unless it trails the leader by this in log-likelihood, for each replicate. */
const REACH = 15;

/** Chooses as `chooseModel` does, and more quickly where most of the tracks can be left out of a sample. */
export async function screenAndChoose(maxima: Maxima, premises: Premises): Promise<Choice> {
  const samples = maxima.samples.map(thinned);
  const size = (some: readonly Sample[]): number => some.reduce((sum, { data }) => sum + data.increments.length, 0);
  // Transport that is faint in all the tracks would be lost in a sample.
  if (premises.persistence < THRESHOLDS.transport.likely || size(samples) > 0.4 * size(maxima.samples))
    return chooseModel(maxima, premises);
  const screened = new Maxima(samples, maxima.climber, "on a sample of the tracks");
  const { model: leader, trials } = await chooseModel(screened, premises);

  const fit = (model: Candidate): number =>
    screened.of(model)?.reduce((sum, { logLikelihood }) => sum + logLikelihood, 0) ?? Number.NaN;
  const isBehind = (model: Candidate): boolean => fit(model) < fit(leader) - REACH * samples.length;
  // Rare runs may sit on the cap in a sample and not in the whole. Runs that rock take up too much of the time for that.
  const ruledOut = trials
    .filter(({ model }) => hasRuns(leader) && hasRuns(model) && kindOf(model) !== "undirected")
    .filter(({ model, imitation }) => isBehind(model) || imitation === "rocking")
    .map(
      ({ k, bic, ...trial }): Trial =>
        isBehind(trial.model) ? { model: trial.model, verdict: "screened out" } : trial,
    );
  const choice = await chooseModel(maxima, { ...premises, screened, without: ruledOut.map(({ model }) => model) });
  return { ...choice, trials: [...choice.trials, ...ruledOut] };
}

/** Every few tracks of a large replicate, or a small one as it is. */
function thinned(sample: Sample): Sample {
  const stride = Math.floor(sample.data.increments.length / SAMPLE_SIZE);
  const tracks = [...byTrack(sample.data)];
  if (stride < 2 || tracks.length < 2 * stride) return sample;
  return { ...sample, data: pool(tracks.filter((_, i) => i % stride === 0)) };
}

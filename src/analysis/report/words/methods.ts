// A paragraph for the methods section of a paper. It says what this analysis did, and nothing that it did not.

import { FOLLOWS_RUNS } from "../../../../kernels/backend.js";
import { VERSION } from "../../../common/package-info.js";
import { counted, listed, quantity } from "../../../common/words.js";
import type { Analysis } from "../../analysis.js";
import { hasRuns, hasStuck, isSteady, runStatesOf } from "../../candidates.js";
import type { Refinement } from "../../variants.js";

const CITATION =
  "Ceccarelli A, Browning AP, Chaiamarit T, Davis I, Baker RE (2026). A likelihood-based Bayesian inference framework " +
  "for the calibration of and selection between stochastic velocity-jump models. J. R. Soc. Interface 23 (236), " +
  "20250866. doi:10.1098/rsif.2025.0866";

const COORDINATES: Readonly<Record<string, string>> = {
  path: "distance along a smooth curve through the tracks of each movie",
  principal: "distance along each track's principal axis",
  radial: "distance from the cell body",
  plane: "displacement in the plane",
  dx: "the increments given",
};

const ALLOWANCES: Partial<Record<Refinement, string>> = {
  typical_speed: "a typical speed, about which those of the runs vary",
  wander: "runs that gradually forget their velocity",
  run_diffusion: "diffusion during runs",
  outliers: "mislinked spots",
  mislinks: "brief jumps",
  sigma_scatter: "a position error that differs between tracks",
  diffusion_scatter: "a mobility that differs between tracks",
  exposure: "blur during the exposure",
};

export function methodsOf(analysis: Analysis): string[] {
  const { replicates, files, units, model, trials, comparisons, oriented, directed } = analysis;
  const total = (count: (replicate: Analysis["replicates"][number]) => number): number =>
    replicates.reduce((sum, replicate) => sum + count(replicate), 0);
  const tracks = counted(
    total(({ data }) => new Set(data.tracks).size),
    "track",
  );
  const steps = counted(
    total(({ data }) => data.increments.length),
    "step",
  );
  const intervals = listed([...new Set(replicates.map(({ dt }) => quantity(dt, units.time)))]);
  const coordinates = listed([...new Set(files.map(({ axis }) => COORDINATES[axis] ?? `the ${axis} coordinate`))]);
  const compared = trials.filter(({ verdict }) => !["control", "dropped", "not fitted"].includes(verdict)).length;
  const byMcmc = replicates.filter(({ success }) => success.fit.importance?.fellBack).length;
  const tests = comparisons.filter(({ note }) => !note).length;
  const isCamera = FOLLOWS_RUNS[replicates[0].outcome.task.condition.fitting.likelihood];
  const allowed = (trials[0].with ?? []).flatMap((refinement) => ALLOWANCES[refinement] ?? []);
  if (analysis.exposure) allowed.push(`an exposure of ${analysis.exposure} of the frame interval`);
  const sentences = [
    `We analysed ${tracks} (${steps} between frames, at an interval of ${intervals}) from ${counted(replicates.length, "replicate")} ` +
      `with vjump ${VERSION}, which fits the velocity-jump models of Ceccarelli et al. (2026).`,
    `Motion was measured as ${coordinates}${directed && oriented ? ", with forward away from the cell body" : ""}.`,
    "The likelihood extends theirs to allow for the position error that successive steps share, and for " +
      (isCamera
        ? "missed frames and several switches between frames."
        : "a precision that differs between tracks, mislinked spots, and any number of switches between frames."),
    `Of ${counted(compared, "model")} fitted by maximum likelihood, ${model} was selected by the Bayesian information ` +
      `criterion${replicates.length > 1 ? ", summed over replicates" : ""}${exclusions(analysis)}.`,
    describeModel(analysis),
    allowed.length > 0 && `It allows for ${listed(allowed)}.`,
    isCamera &&
      hasRuns(model) &&
      "Speeds and the time moving are means over all frames, weighted by the probability of running.",
    `Estimates${replicates.length > 1 ? " for each replicate" : ""} are posterior medians with 95% credible intervals, found by adaptive importance ` +
      `sampling${byMcmc > 0 ? ` (by Markov chain Monte Carlo for ${counted(byMcmc, "replicate")})` : ""} under priors that are uniform on each parameter, or on its log for rates.`,
    files.some(({ trimmed }) => trimmed?.held || trimmed?.interpolated) &&
      "Positions that the tracker had interpolated or repeated were treated as missed frames.",
    analysis.ends &&
      "The lifetime is the maximum-likelihood mean of exponential track durations, truncated at the shortest track kept and " +
        "censored at the movie's end. The travel is that times the tracks' mean net speed. Both have 95% confidence intervals.",
    tests > 0 &&
      "Groups were compared by Welch's t-test on the logs of the replicates' estimates (on the estimates themselves " +
        "for the net velocity and any measure that was not always positive), with Holm's adjustment over all " +
        `${counted(tests, "distinct test")}. Ratios are those of geometric means.`,
    hasRuns(model) &&
      replicates.some(({ transports, lacks }) => !transports || lacks) &&
      "Where a replicate showed no runs, or none in one direction, their time was taken as 0 and their other measures were left out.",
  ];
  return [sentences.filter(Boolean).join(" "), CITATION];
}

function exclusions({ trials }: Analysis): string {
  const isSetAside = trials.some(({ verdict }) => verdict === "imitates noise" || verdict === "not confirmed");
  return isSetAside ? ", setting aside those that only imitated noise, mislinks or diffusion" : "";
}

function describeModel({ model, replicates }: Analysis): string {
  const stuck = hasStuck(model) ? ", and a share of the cargo never moves" : "";
  const { measures, data } = replicates[0];
  const diffuses = model.includes("+free") ? "diffuses at two rates that switch" : "diffuses";
  if (!hasRuns(model)) return `In it, cargo ${model === "still" ? "is at rest" : diffuses}${stuck}.`;
  const own = `Each run has a ${data.incrementsY ? "speed and a direction" : "normally distributed velocity"} of its own.`;
  if (isSteady(model))
    return `In it, cargo runs without pausing${measures.diffusion ? ` or else ${diffuses}` : ""}${stuck}. ${own}`;
  const runs = runStatesOf(model).map((state) => (state === "run" ? "runs" : `${state} runs`));
  const pauses = measures.pause_time ? [measures.diffusion ? `pauses in which it ${diffuses}` : "pauses"] : [];
  return `In it, cargo switches between ${listed([...runs, ...pauses])} after exponentially distributed times${stuck}. ${own}`;
}

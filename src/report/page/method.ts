import { FOLLOWS_POSITIONS, LIKELIHOODS, type LikelihoodName } from "../../../kernels/backend.js";
import { VERSION } from "../../common/package-info.js";
import { listed } from "../../common/words.js";
import { has } from "../../model/model.js";
import { likelihoodWarnings } from "../../spec/likelihoods.js";
import type { Fitting } from "../../spec/spec.js";
import { allowsOutliers } from "../derived/outliers.js";
import type { Summary } from "../summary.js";

/** The paper's likelihoods share one sentence, below. */
const WHAT_IS_FOLLOWED: Record<LikelihoodName, string | undefined> = {
  track: undefined,
  marginal: undefined,
  positions:
    "The likelihood of positions follows the error that successive increments share, and counts every switch " +
    "between frames. It is exact for one state, and a close approximation for more.",
  camera:
    "The camera likelihood follows each position's error and each run's own velocity, through blur and missed frames. " +
    "It is exact for one state with no scatter on a line, and otherwise a close approximation.",
};

/** Sentences on how a study was fitted, and on what that leaves out. */
export function methodOf({ study, criteria, provenance }: Summary): string[] {
  const fittings = [...new Set(study.conditions.map(({ fitting }) => fitting))];
  const used = LIKELIHOODS.filter((likelihood) => fittings.some((one) => one.likelihood === likelihood));
  const papers = used.filter((likelihood) => !FOLLOWS_POSITIONS[likelihood]);
  return [
    `Fitted with ${listed([...new Set(fittings.map(settingsOf))])}.`,
    ...likelihoodWarnings(study.conditions),
    papers.length > 0 &&
      `The ${listed(papers)} ${papers.length > 1 ? "likelihoods treat" : "likelihood treats"} the noise of successive ` +
        "increments as independent. Intervals and criteria are therefore approximate.",
    ...used.map((likelihood) => WHAT_IS_FOLLOWED[likelihood]),
    fittings.some(({ precision }) => precision === "track") &&
      "Under precision: track, each track's noise is its own multiple of sigma, found from the data before the fit. " +
        "So sigma is that of a typical track.",
    fittings.some(({ models }) => models.some(allowsOutliers)) &&
      "An increment is listed as an outlier where that is more likely than not, at the best fit. None is removed: " +
        "the fit weighs each by that chance.",
    fittings.some(({ models }) => models.some((model) => !has(model, "exposure", -1))) &&
      "A model without an exposure, which needs likelihood: camera, does not allow for motion blur.",
    criteria.some((name) => name.endsWith("2")) &&
      "AIC2 and BIC2 double the penalty. They exist to reproduce the tables of Ceccarelli et al. (2026).",
    `vjump ${VERSION}${provenance.backend && `, on ${provenance.backend} (${provenance.device})`}. manifest.json has the whole spec.`,
  ].flatMap((sentence) => sentence || []);
}

function settingsOf({ likelihood, switches, mcmc, importance }: Fitting): string {
  const paper = `the ${likelihood} likelihood with switches: ${switches}`;
  const names = {
    track: paper,
    marginal: paper,
    positions: "the likelihood of positions",
    camera: "the camera likelihood",
  };
  const name = names[likelihood];
  if (importance) return `${name}, by the optimiser and importance sampling`;
  return `${name}, by ${mcmc ? "the optimiser and MCMC" : "the optimiser"}`;
}

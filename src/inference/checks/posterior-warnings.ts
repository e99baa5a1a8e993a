import { grouped } from "../../common/words.js";
import type { Space } from "../../model/space.js";
import { UNTRUSTED_K } from "../importance/pareto.js";
import type { Importance } from "../importance/sample.js";
import type { Marginal } from "../mcmc/diagnostics.js";

export interface SampleFacts {
  readonly space: Space;
  readonly marginals?: readonly Marginal[];
  readonly importance?: Importance;
}

/** The thresholds that Vehtari et al. (2021) advise. */
const HIGHEST_RHAT = 1.01;
const LOWEST_ESS = 400;

/** Reasons to doubt a posterior, whichever sampler made it. */
export function posteriorWarnings({ space, marginals, importance }: SampleFacts): string[] {
  if (!marginals) return [];
  const names = (isBad: (marginal: Marginal) => boolean): string =>
    space.parameters.flatMap(({ name }, i) => (isBad(marginals[i]) ? [name] : [])).join(", ");
  const hasChains = !importance || importance.fellBack;
  const mixed = names(({ rhat }) => hasChains && !(rhat <= HIGHEST_RHAT));
  const short = names(({ essBulk, essTail }) => !(Math.min(essBulk, essTail) >= LOWEST_ESS));
  return [
    importance?.fellBack ? fellBack(importance) : "",
    importance && importance.modes > 1 ? severalModes(importance.modes) : "",
    mixed &&
      `unconverged: R-hat is above ${HIGHEST_RHAT} for ${mixed}, so the chains disagree. Raise mcmc.burnin and mcmc.samples`,
    short &&
      `low ESS: the effective sample size is below ${LOWEST_ESS} for ${short}. Raise ${hasChains ? "mcmc.samples" : "importance.ess"}`,
  ].filter(Boolean);
}

function fellBack({ ess, paretoK }: Importance): string {
  const tail = paretoK !== undefined && paretoK >= UNTRUSTED_K ? `, Pareto k ${paretoK.toFixed(2)}` : "";
  const figures = ess === undefined ? "" : ` (effective sample size ${grouped(Math.floor(ess))}${tail})`;
  return (
    `fell back to MCMC: the importance weights could not be trusted${figures}. ` +
    "The posterior is MCMC's, and there is no evidence to compare models by. A higher importance.limit may serve"
  );
}

function severalModes(count: number): string {
  return (
    `several modes: the posterior has ${count} separate modes, and a mean or an interval may span them. ` +
    "If states are changing places, tell them apart by their priors or with an order"
  );
}

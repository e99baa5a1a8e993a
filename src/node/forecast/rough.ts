// A guess at what fits take, which may be out by ten times. It is for weighing tasks against each other.

import { plannedStarts } from "../../inference/optimiser/search.js";
import { estimated, type Model } from "../../model/model.js";
import type { Fitting } from "../../spec/spec.js";

const STEPS_A_CLIMB = 22;
const EVALUATIONS_AN_EFFECTIVE_DRAW = 2.5;
/** Nanoseconds of one evaluation with three states: for each increment, and for its tables. */
const EACH_INCREMENT = { track: 4, marginal: 0.2, positions: 35, camera: 105 };
const TABLES = { 1: 3000, 2: 60_000, all: 60_000 };

export function searchEvaluations({ starts }: Fitting, model: Model, increments: number): number {
  const k = estimated(model).length;
  return k === 0 ? 1 : (1 + (starts === "auto" ? plannedStarts(k, increments) : starts)) * STEPS_A_CLIMB * (2 * k + 4);
}

export function posteriorEvaluations({ mcmc, importance }: Pick<Fitting, "mcmc" | "importance">): number {
  return mcmc ? mcmc.chains * (mcmc.burnin + mcmc.samples) : EVALUATIONS_AN_EFFECTIVE_DRAW * (importance?.ess ?? 0);
}

export function roughSeconds(fitting: Fitting, increments: number): number {
  const each = 1e-9 * (increments * EACH_INCREMENT[fitting.likelihood] + TABLES[fitting.switches]);
  return fitting.models.reduce((sum, model) => {
    const posterior = estimated(model).length > 0 ? posteriorEvaluations(fitting) : 0;
    return sum + (searchEvaluations(fitting, model, increments) + posterior) * each * (model.states.length / 3) ** 2;
  }, 0);
}

// Whether a fit found its maximum and its posterior, and whether the data and the priors left it free to.

import type { LikelihoodKind, LikelihoodName } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { stationary } from "../../kernels/stationary.js";
import { type Finding, finding } from "./finding.js";
import { THRESHOLDS } from "./thresholds.js";

const { brief, posterior, fit: limits } = THRESHOLDS;

/** One model's best fit to one dataset. */
export interface Fitted {
  readonly model: { readonly name: string; readonly states: readonly string[] };
  readonly motion: Motion;
  readonly kind: LikelihoodKind;
}

export interface Maximised extends Fitted {
  readonly increments: number;
  /** Those that were estimated, each with its best value and the bounds of its prior. */
  readonly parameters: readonly { name: string; kind: string; state: number; mle: number; low: number; high: number }[];
  /** The error that rounding to whole pixels gives, or 0. */
  readonly leastSigma?: number;
  readonly converged: boolean;
  /** Whether the best fit has σ on its floor, and whether one that has was set aside though it was higher. */
  readonly degenerate: boolean;
  readonly hasHigherSpike: boolean;
  readonly starts: number;
  readonly startsAtBest: number;
}

/** The states that the motion leaves at a rate of `limit` a frame or more. A fit on a prior's bound may fall just short of it. */
export function statesBrieferThan(limit: number, { rates, dt }: Motion): number[] {
  return [...rates.keys()].filter((s) => rates[s] * dt >= limit * (1 - 1e-6));
}

/** Whichever sampler made it. There are no `marginals` where none did. */
export function* checkPosterior(
  { name: model }: Fitted["model"],
  parameters: readonly { name: string }[],
  marginals: readonly Record<"rhat" | "essBulk" | "essTail", number>[] = [],
  importance?: { fellBack: boolean; modes: number; ess?: number; paretoK?: number },
): Generator<Finding> {
  const { fellBack = false, modes = 1, ess, paretoK } = importance ?? {};
  if (fellBack) yield finding("fell back to MCMC", { model }, { ess, paretoK });
  if (modes > 1) yield finding("several modes", { model }, { modes });
  const hasChains = !importance || fellBack;
  const unmixed = marginals.flatMap(({ rhat }, i) => (!hasChains || rhat <= posterior.rhat ? [] : parameters[i].name));
  if (unmixed.length > 0) yield finding("unconverged", { model }, { parameters: unmixed });
  const few = marginals.flatMap(({ essBulk, essTail }, i) =>
    Math.min(essBulk, essTail) >= posterior.ess ? [] : parameters[i].name,
  );
  if (few.length > 0) yield finding("low ESS", { model }, { parameters: few, hasChains });
}

export function* checkMaximum(fit: Maximised): Generator<Finding> {
  const { model, motion, kind, parameters, increments, starts, leastSigma = 0 } = fit;
  const subject = { model: model.name };
  if (fit.degenerate) yield finding("degenerate", subject, {});
  else {
    if (fit.hasHigherSpike) yield finding("higher spike", subject, {});
    if (!fit.converged) yield finding("unconverged", subject, {});
    if (fit.startsAtBest <= 1 && starts > 1) yield finding("lone maximum", subject, { starts });
  }

  const held = parameters.flatMap(({ name, kind, mle, low, high }) => {
    const reach = (bound: number): number => 1e-6 * (kind === "rate" || kind === "sigma" ? bound : high - low);
    const bound = [low, high].find((end) => Math.abs(mle - end) <= reach(end));
    // No share of anything can pass 0 or 1, nor a variance 0, so it is not the prior that holds one there.
    const isNatural =
      bound === 0 ? kind !== "velocity" : bound === 1 && ["probability", "share", "exposure"].includes(kind);
    return bound === undefined || isNatural || (kind === "sigma" && fit.degenerate) ? [] : [[name, bound] as const];
  });
  const isOnPixels = parameters.some(({ kind, mle }) => kind === "sigma" && Math.abs(mle / leastSigma - 1) <= 1e-6);
  if (held.length > 0) yield finding("at a bound", subject, { bounds: Object.fromEntries(held), isOnPixels });

  const isOneSwitch = kind.switches === 1;
  const limited: Record<LikelihoodName, boolean> = {
    track: isOneSwitch,
    marginal: isOneSwitch,
    positions: false,
    camera: true,
  };
  const fast = limited[kind.likelihood] ? statesBrieferThan(brief.biased, motion).map((s) => model.states[s]) : [];
  if (fast.length > 0) yield finding("fast rates", subject, { likelihood: kind.likelihood, states: fast });

  const start = stationary(motion);
  const unused = model.states.filter(
    (_, s) => start?.[s] === 0 && parameters.some(({ state, kind }) => state === s && kind !== "share"),
  );
  if (unused.length > 0) yield finding("unused state", subject, { states: unused });
  if (increments < limits.incrementsPerParameter * parameters.length)
    yield finding("few increments", subject, { increments, parameters: parameters.length });
}

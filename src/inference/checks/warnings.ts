import type { Switches } from "../../../kernels/backend.js";
import { stationary } from "../../../kernels/stationary.js";
import { ONE_SWITCH_LIMIT } from "../../model/priors.js";
import { type Mode, SAME_MAXIMUM } from "../optimiser/search.js";
import { posteriorWarnings, type SampleFacts } from "./posterior-warnings.js";

/** All that might give a reason to doubt a fit. */
export interface FitFacts extends SampleFacts {
  readonly increments: number;
  readonly switches: Switches;
  readonly best: Mode;
  /** Where every climb ended, and how many reached `best`. */
  readonly modes: readonly Mode[];
  readonly atBest: number;
}

/** Each warning is `kind: sentence`, so that a study's warnings can be counted by kind. */
export function warningsFor(facts: FitFacts): string[] {
  return [posteriorWarnings, maximum, bounds, fastRates, unusedStates, fewIncrements].flatMap((check) => check(facts));
}

export function kindOf(warning: string): string {
  return warning.slice(0, warning.indexOf(":"));
}

function brief(value: number): number {
  return Number(value.toPrecision(3));
}

function maximum({ best, modes, atBest }: FitFacts): string[] {
  if (best.degenerate) {
    return [
      "degenerate: the likelihood still rises as sigma reaches its floor, so this is no true maximum. " +
        "Look for repeated increments, or give sigma a lower bound",
    ];
  }
  const higher = modes.some((mode) => mode.degenerate && mode.logLikelihood > best.logLikelihood + SAME_MAXIMUM);
  return [
    higher
      ? "higher spike: the likelihood is higher with sigma on its floor, which was set aside as no true maximum"
      : "",
    best.converged ? "" : "unconverged: the optimiser ran out of steps",
    atBest <= 1 && modes.length > 1
      ? `lone maximum: only one climb reached it, from ${modes.length} starts, so a higher one may exist. Raise optimize.starts`
      : "",
  ].filter(Boolean);
}

function bounds({ space, best }: FitFacts): string[] {
  const held = space.parameters.flatMap(({ name, kind }, i) => {
    const [low, high, value] = [space.low[i], space.high[i], best.theta[i]];
    const reach = (bound: number): number => 1e-6 * (kind === "rate" || kind === "sigma" ? bound : high - low);
    const bound = [low, high].find((end) => Math.abs(value - end) <= reach(end));
    // No probability can pass 0 or 1, nor a variance 0, so it is not the prior that holds one there.
    const natural =
      kind === "probability" || kind === "share" ? bound === 0 || bound === 1 : kind !== "velocity" && bound === 0;
    return bound === undefined || natural || (kind === "sigma" && best.degenerate)
      ? []
      : [`${name} at ${brief(bound)}`];
  });
  const { leastSigma = 0 } = space.extent;
  const onPixels = leastSigma > 0 && space.sigma >= 0 && Math.abs(best.theta[space.sigma] / leastSigma - 1) <= 1e-6;
  const reason = onPixels ? ". The positions are rounded to whole pixels, and that alone gives so much error" : "";
  return held.length > 0 ? [`at a bound: the prior holds ${held.join(", ")}${reason}`] : [];
}

function fastRates({ space, best, switches }: FitFacts): string[] {
  const { rates, dt } = space.maker.make(best.theta);
  const fast = space.model.states.filter((_, s) => rates[s] * dt >= ONE_SWITCH_LIMIT * (1 - 1e-6));
  if (switches !== 1 || fast.length === 0) return [];
  return [
    `fast rates: rate × dt reaches ${ONE_SWITCH_LIMIT} in ${fast.join(", ")}, too fast for one switch a frame. ` +
      "Use switches: all",
  ];
}

function unusedStates({ space, best }: FitFacts): string[] {
  const start = stationary(space.maker.make(best.theta));
  const isEstimated = (s: number): boolean =>
    space.parameters.some(({ state, kind }) => state === s && kind !== "share");
  const unused = space.model.states.filter((_, s) => start?.[s] === 0 && isEstimated(s));
  if (unused.length === 0) return [];
  return [`unused state: the fit never enters ${unused.join(", ")}, so the estimates there mean nothing`];
}

function fewIncrements({ space, increments }: FitFacts): string[] {
  if (increments >= 10 * space.size) return [];
  return [`few increments: ${increments} increments are too few for ${space.size} parameters. Allow ten for each`];
}

import { LIMITS } from "../../common/limits.js";
import type { Random } from "../../model/random.js";
import type { Space } from "../../model/space.js";
import { type Fitter, together } from "../fitter.js";
import { type McmcSettings, type Posterior, Sampler } from "../mcmc/sample.js";
import type { Mode } from "../optimiser/modes.js";
import type { Adapted } from "./adapt.js";
import { byCurvature } from "./curvature.js";
import { findPeaks } from "./find-peaks.js";
import { PriorMap } from "./prior-map.js";
import { runRounds, type Weighted } from "./rounds.js";
import { resample } from "./weights.js";

export interface ImportanceSettings {
  /** The effective sample size to stop at. */
  readonly ess: number;
  /** The evaluations after which it gives up, and runs `fallback`. */
  readonly limit: number;
  readonly fallback: McmcSettings;
}

/** How importance sampling went. */
export interface Importance {
  /** Whether the weights could not be trusted, so that the draws are MCMC's and there is no evidence. */
  readonly fellBack: boolean;
  readonly logEvidence?: number;
  /** The weights' effective sample size and Pareto k̂, where there were enough to tell. */
  readonly ess?: number;
  readonly paretoK?: number;
  /** Of the likelihood, for the posterior alone. Those of MCMC count too. */
  readonly evaluations: number;
  /** How many separate modes carry weight. */
  readonly modes: number;
}

export interface WeightedPosterior extends Posterior {
  readonly importance: Importance;
}

/** A mode counts if it has this share of the weight of the heaviest. */
const WEIGHTY = 0.05;
/** Components this many of their own standard deviations apart are separate modes. */
const SEPARATION = 6;

/** How many equally weighted draws stand for the weighted ones: enough that resampling adds little error. */
export function resampledDraws({ ess }: ImportanceSettings): number {
  return Math.min(Math.max(4000, 2 * ess), LIMITS.draws);
}

/**
 * Samples one model's posterior on one dataset by importance sampling, or failing that by MCMC.
 *
 * @param modes where the optimiser's climbs ended. `isPlain` says whether the states of the best stand out.
 */
export function* sampleByImportance(
  space: Space,
  { best, isPlain, modes }: { best: Mode; isPlain: boolean; modes: readonly Mode[] },
  settings: ImportanceSettings,
  random: Random,
): Fitter<WeightedPosterior> {
  let evaluations = 0;
  function* counted<Result>(fitter: Fitter<Result>): Fitter<Result> {
    for (let step = fitter.next(); ; step = fitter.next(yield step.value)) {
      if (step.done) return step.value;
      evaluations += step.value.length;
    }
  }

  const map = new PriorMap(space);
  const { peaks, complete } = yield* counted(findPeaks(space, map, best, modes));
  const proposals = peaks.map(({ centre, scales }) => byCurvature(map, centre, scales));
  const students = complete ? yield* counted(together(proposals)) : [];
  const budget = { ess: settings.ess, limit: settings.limit - evaluations, isPlain };
  const weighted = complete && budget.limit > 0 ? yield* counted(runRounds(map, students, budget, random)) : undefined;
  const paretoK = weighted && Number.isFinite(weighted.paretoK) ? weighted.paretoK : undefined;
  const facts = { ess: weighted?.ess, paretoK };
  if (weighted?.marginals) {
    const found = { logEvidence: weighted.logTotal, evaluations, modes: countModes(weighted.components) };
    const { theta, best } = weighted.population;
    let draws: Posterior["draws"] | undefined;
    return {
      // Most fits of a study never have their draws looked at.
      get draws() {
        draws ??= drawsOf(weighted, resampledDraws(settings), random);
        return draws;
      },
      bestDraw: theta.slice(best.index * map.size, (best.index + 1) * map.size),
      bestValue: best.logLikelihood,
      marginals: weighted.marginals,
      converged: true,
      importance: { fellBack: false, ...facts, ...found },
    };
  }

  // Chains that all began at one mode would agree, and hide the others.
  const [heaviest, ...rest] = peaks;
  const others = rest
    .filter(({ logMass }) => logMass >= heaviest.logMass + Math.log(WEIGHTY))
    .map(({ theta }) => theta);
  const sampler = new Sampler(space, settings.fallback);
  const posterior = yield* counted(sampler.sample(heaviest.theta, random.branch("chains"), others));
  const apart = posterior.converged && complete ? 1 : 1 + others.length;
  return { ...posterior, importance: { fellBack: true, ...facts, evaluations, modes: apart } };
}

function drawsOf({ population: { theta, map }, weights }: Weighted, count: number, random: Random): Posterior["draws"] {
  const k = map.size;
  const indices = resample(weights, count, random);
  return Array.from({ length: k }, (_, j) => {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = theta[indices[i] * k + j];
    return [values];
  });
}

/** Components that overlap, directly or by way of others, are one mode. */
function countModes(components: readonly Adapted[]): number {
  const reaches = (a: Adapted, b: Adapted): boolean => a.student.squaredDistance(b.student.centre, 0) < SEPARATION ** 2;
  const left = new Set(components);
  const masses: number[] = [];
  for (const first of left) {
    const mode = new Set([first]);
    for (const one of mode) for (const other of left) if (reaches(one, other) || reaches(other, one)) mode.add(other);
    for (const one of mode) left.delete(one);
    masses.push([...mode].reduce((sum, { mass }) => sum + mass, 0));
  }
  return masses.filter((mass) => mass >= WEIGHTY * Math.max(...masses)).length;
}

import type { Random } from "../../model/random.js";
import type { Fitter } from "../fitter.js";
import type { Marginal } from "../mcmc/diagnostics.js";
import { type Adapted, adapt } from "./adapt.js";
import { weightedMarginal } from "./marginal.js";
import { paretoK, UNTRUSTED_K } from "./pareto.js";
import { type Component, Population } from "./population.js";
import type { PriorMap } from "./prior-map.js";
import type { Student } from "./student.js";
import { longer, longestTail, proposalFor } from "./tail.js";
import { normalise, type Weights } from "./weights.js";

/** A full round has at least this many draws for each parameter. */
const DRAWS_A_PARAMETER = 64;
/** A component that answers for less of the posterior than this is dropped. */
const NEGLIGIBLE_MASS = 1e-4;
/** The share of a round that goes to the longest tail: before the effective size is reached, and after. */
const TAIL_SHARE = { before: 0.25, after: 0.8 };
/** The relative error that a standard deviation may have, times √ESS. That of normal draws is 0.71. */
const SPREAD_ERROR = 1.1;
/** The draws for each effective one where the first proposal is right, and the most that an ordinary fit needs. */
const [BEST_DRAWS, ORDINARY_DRAWS] = [1.6, 3];

/**
 * A first proposal is kept while it has this share of effective draws, and no more than this `SPREAD_ERROR`.
 * With nine parameters the usual t can do no better than 0.81, and one that is matched to a few hundred draws does worse.
 */
const GOOD_FIRST = { efficiency: 0.7, spreadError: 0.85 };
/**
 * A lone, plain maximum has a posterior that is nearly normal, and heavy tails would waste a fifth of its draws. So its
 * first proposal has more degrees of freedom, and one round, with this many draws for each effective one, is mostly enough.
 */
const PLAIN = { freedom: 15, draws: 1.15 };

export interface Weighted extends Weights {
  readonly population: Population;
  readonly paretoK: number;
  /** The last proposal, matched to the draws. */
  readonly components: readonly Adapted[];
  /** [k] Only if the weights can be trusted: they reached the effective size wanted, and no few outweigh the rest. */
  readonly marginals?: Marginal[];
}

/**
 * Adaptive multiple importance sampling (Cornuet, Marin, Mira and Robert 2012) from a mixture of t distributions.
 * It asks about vectors θ, a round at a time, until the weights can be trusted or `limit` draws are made.
 */
export function* runRounds(
  map: PriorMap,
  peaks: readonly Student[],
  { ess, limit, isPlain }: { ess: number; limit: number; isPlain: boolean },
  random: Random,
): Fitter<Weighted> {
  const isNormal = isPlain && peaks.length === 1;
  const first = isNormal ? [peaks[0].withFreedom(PLAIN.freedom)] : peaks;
  const population = new Population(map, first[0].logPeak);
  let components = first.map((student): Adapted => ({ student, mass: 1 / first.length, tempered: true }));
  const sizeOfRound = (enough = Infinity): number => {
    const least = (DRAWS_A_PARAMETER * map.size * (components.length + 1)) / 2;
    const usual = Math.max(least, ess / 2, population.count / 3);
    return Math.min(Math.ceil(Math.min(usual, Math.max(enough, usual / 3))), limit - population.count);
  };
  const firstSize = isNormal
    ? Math.min(PLAIN.draws * ess, limit)
    : Math.min(sizeOfRound(), BEST_DRAWS * ess * first.length);
  let proposal = allot(components, Math.ceil(firstSize));
  for (let round = 0, isKept = first.length === 1; ; round++) {
    const densities = (yield* population.add(proposal, random)).slice(0, components.length);
    const logWeights = population.logWeights();
    const weights = normalise(logWeights);
    const isLast = population.count >= limit;
    const k = weights.ess >= ess || isLast ? paretoK(weights.weights) : Infinity;
    const trusted = weights.ess >= ess && k < UNTRUSTED_K;
    const tail = longestTail(population.theta, weights.weights);
    // Some tails have no end, so less is asked of them once an ordinary fit's draws are spent.
    const asked = ess / Math.max(1, population.count / (ORDINARY_DRAWS * ess)) ** 2;
    const mayStop = trusted && (isLast || tail.error <= SPREAD_ERROR / Math.sqrt(asked));
    const marginals = mayStop ? population.columns().map((column) => weightedMarginal(column, weights)) : undefined;
    const isDone = isLast || marginals?.every(({ essTail }) => essTail >= asked / 2);

    isKept &&=
      weights.ess >= GOOD_FIRST.efficiency * population.count &&
      tail.error <= GOOD_FIRST.spreadError / Math.sqrt(weights.ess);
    if (isKept && weights.ess < ess && !isDone) {
      // A few more than are expected to be needed spare another round.
      const missing = Math.ceil(population.count * ((1.02 * ess) / weights.ess - 1));
      proposal = allot(components, Math.min(missing, limit - population.count));
      continue;
    }
    isKept = false;

    if (!isDone || components.length > 1) {
      // The first round's masses are too rough to drop a component by.
      components = adapt(population, components, densities, logWeights, weights).filter(
        ({ mass }) => round === 0 || weights.ess === 0 || mass >= NEGLIGIBLE_MASS,
      );
    }
    if (isDone) return { population, paretoK: k, components, marginals, ...weights };

    // Later draws are worth more than earlier ones, so what is missing takes fewer than this.
    const size = sizeOfRound(weights.ess < ess ? population.count * (ess / weights.ess - 1) : undefined);
    // Where the likelihood reaches a bound, a tail is short in θ but long in R^k, and a stray draw there weighs much.
    const longest = longer(tail, longestTail(population.z, weights.weights));
    const shape = components.some(({ tempered }) => !tempered) && proposalFor(longest, population, logWeights);
    const draws = shape ? Math.floor(size * (weights.ess < ess ? TAIL_SHARE.before : TAIL_SHARE.after)) : 0;
    proposal = [...allot(components, size - draws), ...(shape ? [{ draws, ...shape }] : [])];
  }
}

/** Shares out a round's draws by the root of each mass, so that a light component can show that it is heavier. */
function allot(components: readonly Adapted[], size: number): Component[] {
  const shares = components.map(({ mass, tempered }) => Math.max(Math.sqrt(mass), tempered ? 0.2 : 0));
  let [left, shareLeft] = [size, shares.reduce((sum, share) => sum + share)];
  return components.map(({ student, influence }, c) => {
    const draws = c === components.length - 1 ? left : Math.round((left * shares[c]) / shareLeft);
    [left, shareLeft] = [left - draws, shareLeft - shares[c]];
    return { student, influence, draws };
  });
}

import type { Random } from "../../model/random.js";
import type { Fitter } from "../fitter.js";
import { type Adapted, adapt } from "./adapt.js";
import { paretoK, UNTRUSTED_K } from "./pareto.js";
import { type Component, Population } from "./population.js";
import type { PriorMap } from "./prior-map.js";
import type { Student } from "./student.js";
import { normalise, type Weights } from "./weights.js";

/** A round has at least this many draws for each parameter. */
const DRAWS_A_PARAMETER = 64;
/** A component that answers for less of the posterior than this is dropped. */
const NEGLIGIBLE_MASS = 1e-4;

export interface Weighted extends Weights {
  readonly population: Population;
  readonly paretoK: number;
  /** The last proposal, matched to the draws. */
  readonly components: readonly Adapted[];
  /** Whether the weights reached the effective size wanted, with a light enough tail. */
  readonly trusted: boolean;
}

/**
 * Adaptive multiple importance sampling (Cornuet, Marin, Mira and Robert 2012) from a mixture of t distributions.
 * It asks about vectors θ, a round at a time, until the weights can be trusted or `limit` draws are made.
 */
export function* runRounds(
  map: PriorMap,
  first: readonly Student[],
  { ess, limit }: { ess: number; limit: number },
  random: Random,
): Fitter<Weighted> {
  const population = new Population(map, first[0].logPeak);
  let components = first.map((student): Adapted => ({ student, mass: 1 / first.length, tempered: true }));
  for (let round = 0; ; round++) {
    const least = (DRAWS_A_PARAMETER * map.size * (components.length + 1)) / 2;
    const size = Math.min(Math.ceil(Math.max(least, ess / 2, population.count / 3)), limit - population.count);
    const proposal = allot(components, size);
    yield* population.add(proposal, random);

    const logWeights = population.logWeights();
    const weights = normalise(logWeights);
    const isLast = population.count >= limit;
    const k = weights.ess >= ess || isLast ? paretoK(weights.weights) : Infinity;
    const trusted = weights.ess >= ess && k < UNTRUSTED_K;
    if (!trusted || components.length > 1) {
      const students = proposal.map(({ student }) => student);
      // The first round's masses are too rough to drop a component by.
      components = adapt(population, students, logWeights).filter(
        ({ mass }) => round === 0 || weights.ess === 0 || mass >= NEGLIGIBLE_MASS,
      );
    }
    if (trusted || isLast) return { ...weights, population, paretoK: k, components, trusted };
  }
}

/** Shares out a round's draws by the root of each mass, so that a light component can show that it is heavier. */
function allot(components: readonly Adapted[], size: number): Component[] {
  const shares = components.map(({ mass, tempered }) => Math.max(Math.sqrt(mass), tempered ? 0.2 : 0));
  let [left, shareLeft] = [size, shares.reduce((sum, share) => sum + share)];
  return components.map(({ student }, c) => {
    const draws = c === components.length - 1 ? left : Math.round((left * shares[c]) / shareLeft);
    [left, shareLeft] = [left - draws, shareLeft - shares[c]];
    return { student, draws };
  });
}

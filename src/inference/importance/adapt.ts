import { addTo, type Population, type Shape } from "./population.js";
import { Student } from "./student.js";
import { normalise, temper, type Weights } from "./weights.js";

/** Effective draws, for each parameter, that a covariance is estimated from. */
const DRAWS_A_PARAMETER = 6;
/** A t's covariance is 7/5 of its scale matrix, so this leaves it a quarter wider than the posterior's. */
const INFLATION = 0.9;

/** One component of the proposal, after it has learnt from the draws. */
export interface Adapted extends Shape {
  /** The share of the posterior that it answers for. */
  readonly mass: number;
  /** Its weights had to be tempered, so it does not yet know its part of the posterior, nor that part's mass. */
  readonly tempered: boolean;
}

/**
 * Matches each component to the weighted mean and covariance of the draws that it answers for.
 *
 * @param densities [components][draws] each one's, on any common scale
 */
export function adapt(
  { z, map }: Population,
  components: readonly Shape[],
  densities: readonly Float64Array[],
  logWeights: Float64Array,
  whole: Weights,
): Adapted[] {
  const wanted = DRAWS_A_PARAMETER * map.size;
  const shares = components.length > 1 ? responsibilities(densities) : [undefined];
  return shares.map((logShares, c) => {
    const part = logShares ? normalise(logWeights, 1, logShares) : whole;
    const tempered = part.ess < wanted;
    const weights = tempered ? temper(logWeights, wanted, logShares) : part;
    const { student, influence } = (weights && shapeOf(z, weights, INFLATION)) ?? components[c];
    return { student, influence, mass: Math.exp(part.logTotal - whole.logTotal) || 0, tempered };
  });
}

export function shapeOf(z: Float64Array, { weights }: Weights, inflation: number): Shape | undefined {
  const student = Student.matching(z, weights, inflation);
  return student && { student, influence: weights };
}

/** [components][draws] The log of the share that each component has in each draw. */
function responsibilities(densities: readonly Float64Array[]): Float64Array[] {
  const totals = new Float64Array(densities[0].length).fill(Number.MIN_VALUE);
  for (const own of densities) addTo(totals, own);
  return densities.map((own) => {
    const logShares = new Float64Array(own.length);
    for (let i = 0; i < own.length; i++) logShares[i] = Math.log(own[i] / totals[i]);
    return logShares;
  });
}

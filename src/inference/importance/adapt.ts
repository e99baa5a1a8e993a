import { addTo, type Population } from "./population.js";
import { Student } from "./student.js";
import { normalise, type Weights } from "./weights.js";

/** Effective draws, for each parameter, that a covariance is estimated from. */
const DRAWS_A_PARAMETER = 6;
/** A t's covariance is 7/5 of its scale matrix, so this leaves it a quarter wider than the posterior's. */
const SCALE = 0.9;

/** One component of the proposal, after it has learnt from the draws. */
export interface Adapted {
  readonly student: Student;
  /** The share of the posterior that it answers for. */
  readonly mass: number;
  /** Its weights had to be tempered, so it does not yet know its part of the posterior, nor that part's mass. */
  readonly tempered: boolean;
}

/** Matches each of the last round's components to the weighted mean and covariance of the draws that it answers for. */
export function adapt(population: Population, students: readonly Student[], logWeights: Float64Array): Adapted[] {
  const k = population.map.size;
  const parts = responsibilities(population).map((logShares) => ({
    logShares,
    ...normalise(logWeights, 1, logShares),
  }));
  const masses = normalise(Float64Array.from(parts, ({ logTotal }) => logTotal)).weights;
  return parts.map((part, c) => {
    const tempered = part.ess < DRAWS_A_PARAMETER * k;
    const weights = tempered ? temper(logWeights, part.logShares, DRAWS_A_PARAMETER * k) : part;
    const student = weights && matched(population.z, k, weights.weights);
    return { student: student ?? students[c], mass: masses[c], tempered };
  });
}

/** [components][draws] The log of the share that each component has in each draw. A lone one has all. */
function responsibilities({ densities, count }: Population): (Float64Array | undefined)[] {
  if (densities.length === 1) return [undefined];
  const totals = new Float64Array(count).fill(Number.MIN_VALUE);
  for (const own of densities) addTo(totals, own);
  return densities.map((own) => {
    const logShares = new Float64Array(count);
    for (let i = 0; i < count; i++) logShares[i] = Math.log(own[i] / totals[i]);
    return logShares;
  });
}

/** The weights to about the highest power that leaves them an effective size of `ess`, if any does. */
function temper(logWeights: Float64Array, logShares: Float64Array | undefined, ess: number): Weights | undefined {
  let found: Weights | undefined;
  // Bisects log₂ of the power, since a poor first proposal can need a very small one.
  for (let exponent = -4, step = 2; step > 0.03; step /= 2) {
    const trial = normalise(logWeights, 2 ** exponent, logShares);
    if (trial.ess >= ess) found = trial;
    exponent += trial.ess >= ess ? step : -step;
  }
  return found;
}

function matched(z: Float64Array, k: number, weights: Float64Array): Student | undefined {
  const centre = meanOf(z, k, weights);
  const scale = new Float64Array(k * k);
  const offset = new Float64Array(k);
  for (let draw = 0; draw < weights.length; draw++) {
    if (weights[draw] < 1e-12) continue;
    for (let i = 0; i < k; i++) {
      offset[i] = z[draw * k + i] - centre[i];
      const weighted = SCALE * weights[draw] * offset[i];
      for (let j = 0; j <= i; j++) scale[i * k + j] += weighted * offset[j];
    }
  }
  return Student.withScale(centre, scale);
}

function meanOf(z: Float64Array, k: number, weights: Float64Array): Float64Array {
  const mean = new Float64Array(k);
  for (let draw = 0; draw < weights.length; draw++) {
    for (let i = 0; i < k; i++) mean[i] += weights[draw] * z[draw * k + i];
  }
  return mean;
}

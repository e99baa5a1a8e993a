/** What a criterion knows of a fit: k estimated parameters, n increments, and the maximum log-likelihood. */
export interface Score {
  readonly k: number;
  readonly n: number;
  readonly logLikelihood: number;
}

const PENALTIES = {
  AIC: (k: number): number => 2 * k,
  BIC: (k: number, n: number): number => k * Math.log(n),
  AICc: (k: number, n: number): number => (n > k + 1 ? 2 * k + (2 * k * (k + 1)) / (n - k - 1) : Infinity),
  // The doubled penalties with which the paper's tables were made.
  AIC2: (k: number): number => 4 * k,
  BIC2: (k: number, n: number): number => 2 * k * Math.log(n),
};

export type Criterion = keyof typeof PENALTIES;
export const CRITERIA = Object.keys(PENALTIES) as [Criterion, ...Criterion[]];

/** Lower is better. Infinite where the criterion is not defined. */
export function criterionValue(criterion: Criterion, { k, n, logLikelihood }: Score): number {
  return PENALTIES[criterion](k, n) - 2 * logLikelihood;
}

/** The index of the model that a criterion selects, or −1 if it is defined for none. Ties go to the smaller model. */
export function select(criterion: Criterion, scores: readonly Score[]): number {
  let [best, least] = [-1, Infinity];
  for (const [i, score] of scores.entries()) {
    const value = criterionValue(criterion, score);
    if (value < least || (value === least && score.k < scores[best]?.k)) [best, least] = [i, value];
  }
  return best;
}

/** Each model's distance from the best, and its Akaike weight, which is proportional to exp(−Δ / 2). */
export function compare(criterion: Criterion, scores: readonly Score[]): { delta: number; weight: number }[] {
  const values = scores.map((score) => criterionValue(criterion, score));
  const deltas = values.map((value) => value - Math.min(...values));
  const total = deltas.reduce((sum, delta) => sum + Math.exp(-delta / 2), 0);
  return deltas.map((delta) => ({ delta, weight: Math.exp(-delta / 2) / total }));
}

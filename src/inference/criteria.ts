/** What a criterion knows of a fit: k estimated parameters, n increments, and the maximum log-likelihood. */
export interface Score {
  readonly k: number;
  readonly n: number;
  readonly logLikelihood: number;
  /** Only importance sampling gives it, and not if it fell back to MCMC. */
  readonly logEvidence?: number;
}

const PENALTIES = {
  AIC: (k: number): number => 2 * k,
  BIC: (k: number, n: number): number => k * Math.log(n),
  AICc: (k: number, n: number): number => (n > k + 1 ? 2 * k + (2 * k * (k + 1)) / (n - k - 1) : Infinity),
  // The doubled penalties with which the paper's tables were made.
  AIC2: (k: number): number => 4 * k,
  BIC2: (k: number, n: number): number => 2 * k * Math.log(n),
};

export type Criterion = keyof typeof PENALTIES | "evidence";
export const CRITERIA = Object.keys(PENALTIES).concat("evidence") as [Criterion, ...Criterion[]];

/** To be said wherever the evidence is shown. */
export const EVIDENCE_CAVEAT =
  "The evidence depends on the widths of the priors, and default priors are taken from the data. " +
  "Check that a choice by evidence survives other priors.";

/** Lower is better. Infinite where the criterion is not defined, and NaN where the evidence is not known. */
export function criterionValue(criterion: Criterion, { k, n, logLikelihood, logEvidence = Number.NaN }: Score): number {
  return criterion === "evidence" ? -2 * logEvidence : PENALTIES[criterion](k, n) - 2 * logLikelihood;
}

/**
 * The index of the model that a criterion selects. Ties go to the smaller model. It is −1 if the criterion is defined
 * for none, or is not known for one, which might have been the best.
 */
export function select(criterion: Criterion, scores: readonly Score[]): number {
  let [best, least] = [-1, Infinity];
  for (const [i, score] of scores.entries()) {
    const value = criterionValue(criterion, score);
    if (Number.isNaN(value)) return -1;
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

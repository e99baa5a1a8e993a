/** Two climbs that end this close in log-likelihood have found the same maximum. */
export const SAME_MAXIMUM = 0.02;

/** Where a climb ended. */
export interface Mode {
  readonly theta: Float64Array;
  readonly logLikelihood: number;
  /** σ is on its floor and the likelihood still rises as it shrinks. This is no maximum. */
  readonly degenerate: boolean;
  readonly converged: boolean;
}

/** Any true maximum beats a degenerate one. */
export function better<One extends Mode>(a: One, b: One): One {
  const rank = (mode: Mode): number => (mode.logLikelihood === -Infinity ? 0 : mode.degenerate ? 1 : 2);
  return (rank(b) - rank(a) || b.logLikelihood - a.logLikelihood) > 0 ? b : a;
}

/** How many climbs reached `best`, which is the best of them unless given. */
export function countAtBest(modes: readonly Mode[], best: Mode = modes.reduce(better)): number {
  const reached = (mode: Mode): boolean =>
    mode.degenerate === best.degenerate && mode.logLikelihood >= best.logLikelihood - SAME_MAXIMUM;
  return modes.filter(reached).length;
}

import type { Steps } from "../backend.js";

/**
 * One likelihood's forward pass, for one motion on one dataset. The likelihood itself, state probabilities and
 * residuals are all found from this.
 *
 * It follows c *components*. Each stands for one state, and a state may have several.
 */
export interface Filter {
  /** [c] The state that each component stands for. */
  readonly states: readonly number[];
  /** All that one step hands to the next. Writing back a copy of it returns the filter to that step. */
  readonly carried: Float64Array;
  /** Begins a stretch of the dataset, given by its place in `lengths`. */
  restart(stretch: number): void;
  /**
   * Takes the next increment, and returns its log density given those before it in the stretch. Only `camera` reads its
   * part along y, and the frames that it spans.
   */
  advance(increment: number, incrementY?: number, span?: number): number;
  /** The chance that the next increment, along x, is below this one, to about four digits. */
  below(increment: number, span?: number): number;
  /** Writes the probability of each component ([c]), given the increments so far. */
  probabilities(out: Float64Array): void;
  /**
   * Writes the last step's weights ([c × (c + 1)]). Row j has the share of component j that came from each component,
   * and then the share that took the increment for an outlier.
   */
  weights(out: Float64Array): void;
  /** Writes the mean and the sd of each component's step in one frame ([c × 2]). Only `camera` follows a run's own. */
  steps?(out: Float64Array): void;
}

/** Takes increment i of some steps, and returns its log density. */
export function advance(filter: Filter, { increments, incrementsY, spans }: Steps, i: number): number {
  return filter.advance(increments[i], incrementsY?.[i], spans?.[i]);
}

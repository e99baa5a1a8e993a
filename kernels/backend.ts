import type { Motion } from "./motion.js";

export const BACKENDS = ["simd", "gpu", "reference"] as const;
export type BackendName = (typeof BACKENDS)[number];

/** How many switches between two frames the likelihood allows. */
export type Switches = 1 | 2 | "all";

export const LIKELIHOODS = ["track", "marginal", "positions", "camera"] as const;
export type LikelihoodName = (typeof LIKELIHOODS)[number];
export const PRECISIONS = ["common", "track"] as const;

// Outside a `switch`, code chooses by these three tables and not by name, so that a new likelihood must answer each.

/** Whether a likelihood follows the state from frame to frame. If not, the order of the increments means nothing. */
export const FOLLOWS_STATE: Record<LikelihoodName, boolean> = {
  track: true,
  marginal: false,
  positions: true,
  camera: true,
};

/** Whether it follows the true position, and so can tell slow motion from noise and a mislink from a run. */
export const FOLLOWS_POSITIONS: Record<LikelihoodName, boolean> = {
  track: false,
  marginal: false,
  positions: true,
  camera: true,
};

/** Whether it follows each run's own velocity, and so takes tracks in the plane, blur and missed frames. */
export const FOLLOWS_RUNS: Record<LikelihoodName, boolean> = {
  track: false,
  marginal: false,
  positions: false,
  camera: true,
};

export interface LikelihoodKind {
  /**
   * `track` follows the state from frame to frame, and `marginal` treats increments as independent. `positions` also
   * follows the error that successive increments share, and counts all switches, whatever `switches` says.
   * `camera` follows each run's own velocity too, on a line or in the plane, through blur and missed frames.
   */
  readonly likelihood: LikelihoodName;
  readonly switches: Switches;
  /** Whether all tracks have one σ, as by default, or each its own multiple of it. The paper's likelihoods ignore it. */
  readonly precision?: (typeof PRECISIONS)[number];
}

/** A *stretch* is a part of a track that the likelihood follows without a break. Each starts again from π. */
export interface Increments {
  /** [N] The steps from each position seen to the next, for every stretch, end to end. In the plane, along x. */
  readonly increments: Float64Array;
  /** [N] The same steps along y, for tracks in the plane. Only `camera` takes these. */
  readonly incrementsY?: Float64Array;
  /** [N] The frames that each step spans, where some frames were missed. Only `camera` takes these. */
  readonly spans?: Int32Array;
  /** [stretches] Increments in each. */
  readonly lengths: Int32Array;
  /** [stretches] The track that each is part of, a track's own being together. Without it, each is a track. */
  readonly tracks?: readonly string[];
}

/** Increments with no word on where their stretches begin. */
export type Steps = Pick<Increments, "increments" | "incrementsY" | "spans">;

/** One parameter set to try on one dataset. */
export interface Query {
  /** An index into the datasets that were loaded. */
  readonly dataset: number;
  /** It may be lent only until the next `await`. A back end that needs it after that reads this again. */
  readonly motion: Motion;
  /** The σ that this query and those after it stay near, if known. It lets them all share one grid. */
  readonly typicalSigma?: number;
  /**
   * The value only steers a search, and is never reported. Under `positions` a fast back end then need not vouch for
   * it, which would be slow where the motion explains the data very badly. The GPU only allows it a larger error.
   */
  readonly rough?: boolean;
  /**
   * A motion of the same model, in which nothing is 0 that need not be. `camera` compiles a program for each pattern of
   * zeros, and with this a parameter on its bound does not make another.
   */
  readonly family?: Motion;
  /**
   * Under `camera`, this is filled with the log-likelihoods of as many equal blocks of the frames, each up to a constant.
   * Only the processor gives them.
   */
  readonly blocks?: Float64Array;
}

export interface Likelihood {
  /**
   * Writes each query's log-likelihood to `out`. All queries have one number of states, and no value depends on
   * the other queries. A value is −∞ where π is not unique, and NaN where σ is too small to resolve.
   * A back end that works on this thread returns nothing, which spares the sampler a promise a step.
   */
  evaluate(queries: readonly Query[], out: Float64Array): Promise<void> | undefined;
  /**
   * Only a GPU has this, since its driver compiles the arithmetic anew. It rejects with a `DeviceError` if a value is
   * not that of `reference`. One that matches what is `known` of that needs no evaluation there.
   */
  verify?(queries: readonly Query[], known?: readonly number[]): Promise<void>;
  release(): void;
}

export interface Backend {
  readonly name: BackendName;
  readonly device: string;
  /** Evaluations so far that single precision could not vouch for, and that went to a slower path. */
  readonly handedOver: number;
  load(datasets: readonly Increments[], kind: LikelihoodKind): Likelihood;
}

/** The back end cannot start, or cannot go on. No fit is at fault. */
export class DeviceError extends Error {
  override readonly name = "DeviceError";
}

/** How many times the `tolerance` a fast back end is allowed. */
export const ALLOWANCES: Record<LikelihoodName, number> = { track: 1, marginal: 1, positions: 5, camera: 5 };

/** How far a fast back end may be from the definition, over `count` increments. */
export function tolerance(logLikelihood: number, count: number): number {
  return 1e-3 + 1e-6 * (Math.abs(logLikelihood) + 5 * count);
}

/** Whether a fast back end's value is as near to the definition's as its likelihood is allowed to be. */
export function agrees(value: number, exact: number, { likelihood }: LikelihoodKind, data: Increments): boolean {
  const allowed = ALLOWANCES[likelihood] * tolerance(value, data.increments.length);
  return Number.isFinite(value) ? Math.abs(value - exact) <= allowed : value === exact;
}

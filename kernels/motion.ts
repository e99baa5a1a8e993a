/** A velocity-jump process with n states, and how it is observed. Any consistent units. */
export interface Motion {
  /** [n] length / time */
  readonly velocities: Float64Array;
  /** [n] λ, the rate of leaving each state: 1 / time. It is 0 for a state that is never left. */
  readonly rates: Float64Array;
  /** [n × n] p_su, row-major. The diagonal is 0, and the rows of states that are left sum to 1. */
  readonly transitions: Float64Array;
  /** [n] length² / time */
  readonly diffusion: Float64Array;
  /** [n] τ, the standard deviation of a run's velocity about its state's. */
  readonly spread: Float64Array;
  /** [n] The rate at which a run forgets its own velocity, or in the plane its direction: 1 / time. */
  readonly wander: Float64Array;
  /** [n] The share of tracks in each state that is never left. The states that switch have the rest. */
  readonly share: Float64Array;
  /** The standard deviation of a measured position. */
  sigma: number;
  /** q, the probability that an increment tells nothing. */
  outliers: number;
  /** The last share of each interval, over which a position is averaged. */
  exposure: number;
  /** The standard deviations, among tracks, of log σ and of the log of a factor on every `diffusion`. */
  sigmaScatter: number;
  diffusionScatter: number;
  /** The time between frames. */
  dt: number;
}

/** A motion as plain arrays, for JSON and for people. */
export interface MotionValues {
  velocities: readonly number[];
  rates: readonly number[];
  transitions: readonly (readonly number[])[];
  diffusion?: readonly number[];
  spread?: readonly number[];
  wander?: readonly number[];
  /** Where no state switches, the first takes the tracks that the others leave. */
  share?: readonly number[];
  sigma: number;
  outliers?: number;
  exposure?: number;
  sigmaScatter?: number;
  diffusionScatter?: number;
  dt: number;
}

export function motionOf(values: MotionValues): Motion {
  const perState = (given: readonly number[] = []): Float64Array =>
    Float64Array.from(values.rates, (_, s) => given[s] ?? 0);
  const share = perState(values.share);
  if (values.rates.every((rate) => rate === 0)) share[0] = share.subarray(1).reduce((rest, one) => rest - one, 1);
  return {
    velocities: Float64Array.from(values.velocities),
    rates: Float64Array.from(values.rates),
    transitions: Float64Array.from(values.transitions.flat()),
    diffusion: perState(values.diffusion),
    spread: perState(values.spread),
    wander: perState(values.wander),
    share,
    sigma: values.sigma,
    outliers: values.outliers ?? 0,
    exposure: values.exposure ?? 0,
    sigmaScatter: values.sigmaScatter ?? 0,
    diffusionScatter: values.diffusionScatter ?? 0,
    dt: values.dt,
  };
}

/** Diffusion that every state has cannot be told from noise. This is σ with that much added. */
export function effectiveSigma({ sigma, diffusion, dt }: Motion): number {
  let least = diffusion[0];
  for (let s = 1; s < diffusion.length; s++) least = Math.min(least, diffusion[s]);
  return least === 0 ? sigma : Math.sqrt(sigma * sigma + least * dt);
}

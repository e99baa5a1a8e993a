/** A velocity-jump process with n states, and how it is observed. Any consistent units. */
export interface Motion {
  /** [n] length / time */
  readonly velocities: Float64Array;
  /** [n] λ, the rate of leaving each state: 1 / time */
  readonly rates: Float64Array;
  /** [n × n] p_su, row-major. The diagonal is 0, and rows sum to 1. */
  readonly transitions: Float64Array;
  /** [n] length² / time */
  readonly diffusion: Float64Array;
  /** The standard deviation of a measured position. */
  sigma: number;
  /** The time between frames. */
  readonly dt: number;
}

/** A motion as plain arrays, for JSON and for people. */
export interface MotionValues {
  velocities: readonly number[];
  rates: readonly number[];
  transitions: readonly (readonly number[])[];
  diffusion?: readonly number[];
  sigma: number;
  dt: number;
}

export function motionOf(values: MotionValues): Motion {
  return {
    velocities: Float64Array.from(values.velocities),
    rates: Float64Array.from(values.rates),
    transitions: Float64Array.from(values.transitions.flat()),
    diffusion: values.diffusion ? Float64Array.from(values.diffusion) : new Float64Array(values.rates.length),
    sigma: values.sigma,
    dt: values.dt,
  };
}

/** Diffusion that every state has cannot be told from noise. This is σ with that much added. */
export function effectiveSigma({ sigma, diffusion, dt }: Motion): number {
  let least = diffusion[0];
  for (let s = 1; s < diffusion.length; s++) least = Math.min(least, diffusion[s]);
  return least === 0 ? sigma : Math.sqrt(sigma * sigma + least * dt);
}

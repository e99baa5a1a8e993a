// Where each number of a parameter set sits. The host, the WebAssembly kernels and the shaders all read this file,
// so it holds only whole-number constants. A set is a header, then its states, then its pairs of states (a < b).

export const SIGMA = 0;
export const HEADER_SIZE = 1;

/** π_s */
export const START = 0;
/** v_s Δt, as the sum of two floats: subtracting it from an increment must not lose σ. */
export const STEP = 1;
export const STEP_REST = 2;
/** exp(−λ_s Δt) */
export const STAY = 3;
export const STATE_SIZE = 4;

/** (v_b − v_a) Δt */
export const GAP = 0;
/** L = (λ_a − λ_b) Δt */
export const SLOPE = 1;
/** ρ(0) and ρ(1): the weight of a frame spent almost wholly in a, and in b. */
export const WEIGHT_A = 2;
export const WEIGHT_B = 3;
/** The probability of the switch a → b, and of b → a. */
export const FORTH = 4;
export const BACK = 5;
export const PAIR_SIZE = 6;

/** Halvings of the density that one increment costs before it counts as lying in a tail. See guard.ts. */
export const FREE_BITS = 2;

// The layout of what the host and the WebAssembly kernels pass each other. Both import it. Sizes are in bytes.

/**
 * One increment of the track likelihood. It opens with the first, third and fourth spline weights (f32), each divided
 * by the second, which saves the forward pass a fifth of its products.
 */
export const STENCIL_SIZE = 24;
/** The product of the second weights since α was last rescaled (f32), which puts them back. */
export const STENCIL_FACTOR = 12;
/** The byte offset of its first row (i32). */
export const STENCIL_ROW = 16;
/** Flags (u16), and the surprise since α was last rescaled that is no risk to a spline (u16). */
export const STENCIL_FLAGS = 20;
export const STENCIL_FREE = 22;
/** The increment has a row of its own, and no weights. */
export const DIRECT = 1;
/** The increment is the first of a track. */
export const RESTART = 2;
/** α is rescaled after this increment. That is at least every second one, and the last of a block. */
export const RESCALE = 4;

/** Where G is wanted: Δy as the sum of two floats. */
export const POINT_SIZE = 8;

/** One row of the marginal likelihood: its weight (f64), and the increments in the cell that it opens (f32). */
export const TERM_SIZE = 16;
export const TERM_COUNT = 8;

/** What a pass adds to: four doubles each, one a lane. The log-likelihood, less the noise's peak. */
export const TOTAL = 0;
/** Track: the sum of squared surprises. Marginal: the sum of the sizes of sixth differences. */
export const RISK = 32;
/** The most halvings by which what the table lost can have gained on what it kept. */
export const LOSS_GROWTH = 64;
export const TALLY_SIZE = 96;

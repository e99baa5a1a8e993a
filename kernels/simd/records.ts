// The layout of what the host and the WebAssembly kernels pass each other. Both import it. Sizes are in bytes.

/** One increment of the track likelihood: four spline weights (f32), its first row's byte offset and flags (i32). */
export const STENCIL_SIZE = 24;
export const STENCIL_ROW = 16;
export const STENCIL_FLAGS = 20;
/** The increment has a row of its own, and no weights. */
export const DIRECT = 1;
/** The increment is the first of a track. */
export const RESTART = 2;
/** α is rescaled after this increment: every second one of a block, and its last. */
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
export const DEBT = 64;
export const TALLY_SIZE = 96;

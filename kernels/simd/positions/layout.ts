// What the host and the WebAssembly kernels of `positions` pass each other. Both import it.
//
// Four networks lie side by side, so each field below is the index of a vector of four floats. Lengths are in σ, unless
// they are said to be in the dataset's unit. Densities are against the highest that a step can have.

/** The dataset's unit over σ. */
export const UNIT = 0;
/** q, times what turns a density in the dataset's unit into the filter's. */
export const OUTLIERS = 1;
/** The table of H: nodes to a σ, the most nodes that a place may be from its middle, and the least H that counts. */
export const NODES_PER_SIGMA = 2;
export const REACH = 3;
export const THRESHOLD = 4;
/** The address (i32) of the node before the middle, in the table's first row. It has a row for each entry of H. */
export const TABLE = 5;
export const HEADER_SIZE = 6;

/** Then for each state: π, and vΔt in the dataset's unit as the sum of two floats. */
export const START = 0;
export const STEP = 1;
export const STEP_REST = 2;
/** vΔt again, in nodes from the table's middle. */
export const STEP_PLACE = 3;
export const DIFFUSION_VARIANCE = 4;
/** log₂ of the chance of no switch and no outlier, times the peak of the noise's density. */
export const LOG_STAY = 5;
/** Infinite for a state that is never entered, which has no weight to lose, and otherwise 0. */
export const UNENTERED = 6;
/** [m] The state's row of exp(QΔt). */
export const TRANSITION = 7;
export const STATE_SIZE = 15;

/** One increment, in floats and the dataset's unit: Δy as the sum of two, and its density if it is an outlier. */
export const INCREMENT_SIZE = 3;

/** What the filter says of one stretch, in bytes. The log-likelihood, less the peak of each step (4 × f64). */
export const LOG_LIKELIHOOD = 0;
/** What guard.ts judges it by (4 × f32 each). */
export const ROUGHNESS = 32;
export const DOUBT = 48;
export const RESULT_SIZE = 64;

/** Rows in a table of H, and entries at one frequency of its transform: m², and then up to a multiple of four. */
export const ENTRIES_TOGETHER = 4;

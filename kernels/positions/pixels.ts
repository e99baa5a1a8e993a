import { ascending } from "../arrays.js";

/** With fewer increments than this that are not 0, they could lie on a grid by chance. */
const FEWEST = 20;
/** How far from a whole number of pixels an increment may be, since a file rounds it again. */
const SLACK = 0.05;
/** The least share of increments that are exactly 0 where pixels are coarse. */
const AT_REST = 0.05;

/** The size of a pixel, if the positions were rounded to whole ones, and otherwise 0. */
export function pixelOf(increments: Float64Array): number {
  const [grid, flicker] = [gridOf(increments), flickerOf(increments)];
  // An axis that is very nearly x makes tiny steps of those in y, and all steps then seem to lie on a fine grid.
  return flicker > 16 * grid ? flicker : grid;
}

/** The step of which every increment is a whole number, or 0. */
function gridOf(increments: Float64Array): number {
  const unsorted = new Float64Array(increments.length);
  for (let i = 0; i < unsorted.length; i++) unsorted[i] = Math.abs(increments[i]);
  const sizes = ascending(unsorted);
  const largest = sizes.at(-1) ?? 0;
  const moves = sizes.subarray(largest > 0 ? sizes.findIndex((size) => size > 1e-9 * largest) : sizes.length);
  // Steady motion with little noise is near a grid too, but its increments do not repeat.
  let repeats = 0;
  for (let i = 1; i < moves.length; i++) if (moves[i] - moves[i - 1] < 1e-6 * moves[i]) repeats++;
  if (
    moves.length < FEWEST ||
    2 * repeats < moves.length ||
    (largest < 1.5 * moves[0] && moves.length === increments.length)
  )
    return 0;
  let [pixel] = moves;
  // Ascending, so that each increment sharpens the estimate enough for the next.
  for (const size of moves) pixel = size / Math.round(size / pixel);
  return moves.every((size) => Math.abs(size / pixel - Math.round(size / pixel)) <= SLACK) ? pixel : 0;
}

/**
 * Along an axis that is askew of the pixels there is no grid. But a spot at rest still steps to the next pixel and
 * exactly back, which noise never does. Half of those steps are in x and half in y, and the axis shortens the
 * longer kind to no less than 0.7 of a pixel. Returns the size of that kind, or 0.
 */
function flickerOf(increments: Float64Array): number {
  // Pixels that are fine beside the motion seldom hold a spot for two frames. They do no harm, and a step is several.
  let zeros = 0;
  for (let i = 0; i < increments.length; i++) if (increments[i] === 0) zeros++;
  if (zeros < AT_REST * increments.length) return 0;
  const isUndone = (dy: number, i: number): boolean => Math.abs(dy + increments[i + 1]) < 1e-6 * Math.abs(dy);
  const sizes = increments.filter(isUndone).map(Math.abs).sort();
  return sizes.length < FEWEST ? 0 : sizes[Math.floor(0.8 * sizes.length)];
}

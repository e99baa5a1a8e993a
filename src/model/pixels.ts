/** With fewer increments than this that are not 0, they could lie on a grid by chance. */
const FEWEST = 20;
/** How far from a whole number of pixels an increment may be, since a file rounds it again. */
const SLACK = 0.05;

/** The size of a pixel, if every increment is a whole number of them, and otherwise 0. */
export function pixelOf(increments: Float64Array): number {
  const largest = increments.reduce((most, dy) => Math.max(most, Math.abs(dy)), 0);
  const moves = increments.map(Math.abs).filter((size) => size > 1e-9 * largest);
  moves.sort();
  // Steady motion with little noise is near a grid too, but its increments do not repeat.
  const repeats = moves.filter((size, i) => size - moves[i - 1] < 1e-6 * size).length;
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

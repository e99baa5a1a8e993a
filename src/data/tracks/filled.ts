// Positions that a tracker made up where it saw no spot: their step, or their bend, is 0. Rounding and whole pixels also
// give zeros, but they make other sizes about as common, which no tracker does.

import { THRESHOLDS } from "../../findings/thresholds.js";
import type { Positions } from "./positions.js";

const { commonest: COMMONEST, flicker, excess, least, tolerance: WIDEST } = THRESHOLDS.tracks.filled;

/** Of the upper quartile of the sizes. Below it lie the errors of arithmetic. */
const NARROWEST = 1e-6;

/** [spots] 1 where a position is that of the frame before. */
export function heldSpots(positions: Positions): Uint8Array {
  const steps = sizesOf(positions, 0, (values, i) => values[i] - values[i - 1]);
  const returns = sizesOf(positions, 1, (values, i) => values[i + 1] - values[i - 1]);
  // Noise of less than a pixel leaves a spot where it is for long, and then sends it to the next pixel and straight back.
  const leaving = returns.filter((_, i) => steps[i - 1] === 0 && steps[i] > 0);
  const flickers = leaving.filter((size) => size === 0).length > flicker * leaving.length + 1;
  const sorted = steps.filter(Number.isFinite).sort();
  const isHeld = !flickers && surplus(sorted, NARROWEST * upperQuartile(sorted)) >= least;
  return Uint8Array.from(steps, (step) => Number(isHeld && step === 0));
}

/** [spots] 1 where a position lies on the straight line between its neighbours. */
export function interpolatedSpots(positions: Positions): Uint8Array {
  const { frames } = positions;
  const velocity = (values: Float64Array, i: number): number =>
    (values[i + 1] - values[i]) / (frames[i + 1] - frames[i]);
  const bends = sizesOf(positions, 1, (values, i) => velocity(values, i) - velocity(values, i - 1));
  const sorted = bends.filter(Number.isFinite).sort();
  const usual = upperQuartile(sorted);
  // The rounding is not known, since units may have been changed after it. So the tolerance that tells most is taken.
  let best = { tolerance: -1, surplus: least as number };
  for (let tolerance = WIDEST * usual; tolerance > NARROWEST * usual; tolerance /= 2) {
    const found = surplus(sorted, tolerance);
    if (found >= best.surplus) best = { tolerance, surplus: found };
  }
  return Uint8Array.from(bends, (bend) => Number(bend <= best.tolerance));
}

/** How far the count of sizes within `tolerance` of 0 is beyond what that of the commonest other size allows. */
function surplus(sorted: Float64Array, tolerance: number): number {
  const zeros = sorted.findIndex((size) => size > tolerance);
  let commonest = 0;
  for (let from = zeros, to = zeros; zeros >= 0 && to < sorted.length; to++) {
    while (sorted[to] - sorted[from] > tolerance) from++;
    commonest = Math.max(commonest, to - from + 1);
  }
  return commonest > COMMONEST * (sorted.length - zeros) ? 0 : zeros - excess * commonest;
}

function upperQuartile(sorted: Float64Array): number {
  return sorted[Math.floor(0.75 * sorted.length)];
}

/** [spots] The largest size of a difference in any coordinate. NaN for a track's first spot, and its last `ahead`. */
function sizesOf(
  { starts, frames, coordinates }: Positions,
  ahead: number,
  differenceAt: (values: Float64Array, spot: number) => number,
): Float64Array {
  const sizes = new Float64Array(frames.length).fill(Number.NaN);
  for (const values of Object.values(coordinates)) {
    for (let track = 0; track + 1 < starts.length; track++) {
      for (let i = starts[track] + 1; i + ahead < starts[track + 1]; i++)
        sizes[i] = Math.max(sizes[i] || 0, Math.abs(differenceAt(values, i)) || 0);
    }
  }
  return sizes;
}

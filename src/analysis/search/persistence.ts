// Evidence of transport that rests on no model: does cargo keep going the way that it went?

import type { Increments } from "../../../kernels/backend.js";

/** Without transport, fewer than 1 in 1,000 experiments reach the first score, and fewer than 1 in 100 the second. */
export const [PLAIN, LIKELY] = [4, 3];

/** In frames. Slow runs stand out from the noise only over the longer ones. */
const WINDOWS = [1, 2, 4, 8, 16, 32];

/**
 * By how many standard errors the velocities of successive windows agree in sign, at the window where they do so most.
 *
 * A frame is skipped between two windows, so that they share no position's error and no exposure. Without transport
 * each one's sign is then a fair coin, however noise and diffusion vary. A pair counts by the square of its smaller
 * member, so that a mislink counts for little.
 *
 * @param axes the same datasets along one axis or more
 */
export function persistenceOf(...axes: (readonly Increments[])[]): number {
  const scores = WINDOWS.map((window) => {
    const [first, ...others] = axes.map((datasets) => datasets.flatMap((data) => agreements(data, window)));
    // Motion along a diagonal shows on both axes, which must not count as two pieces of evidence.
    const terms = first.map((term, i) => others.reduce((sum, axis) => sum + (axis[i] ?? 0), term));
    const squares = terms.reduce((sum, term) => sum + term * term, 0);
    return squares > 0 ? terms.reduce((sum, term) => sum + term) / Math.sqrt(squares) : 0;
  });
  return Math.max(...scores);
}

function agreements({ increments, lengths }: Increments, window: number): number[] {
  const terms: number[] = [];
  let first = 0;
  for (const length of lengths) {
    let previous = 0;
    for (let start = first; start + window <= first + length; start += window + 1) {
      // These weights give the slope of a line through the window's positions, up to a factor.
      let slope = 0;
      for (let j = 0; j < window; j++) slope += (j + 1) * (window - j) * increments[start + j];
      if (start > first) terms.push(Math.sign(previous) * Math.sign(slope) * Math.min(previous ** 2, slope ** 2));
      previous = slope;
    }
    first += length;
  }
  return terms;
}

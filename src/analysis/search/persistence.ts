// Evidence of transport that rests on no model: does cargo keep going the way that it went?

import type { Increments } from "../../../kernels/backend.js";

/** Cargo that is still or diffuses reaches this score in fewer than 1 of 1,000 experiments. */
export const PERSISTENT = 4;

/** In frames. Slow runs stand out from the noise only over the longer ones. */
const WINDOWS = [1, 2, 4, 8, 16];

/**
 * By how many standard errors successive displacements agree in sign, at the window where they do so most.
 *
 * A frame is skipped between two displacements, so that they share no position's error and no exposure. Without
 * transport each one's sign is then a fair coin, however noise and diffusion vary. A pair counts by the square of its
 * smaller member, so that a mislink counts for little.
 */
export function persistenceOf(datasets: readonly Increments[]): number {
  const scores = WINDOWS.map((window) => {
    let [sum, squares] = [0, 0];
    for (const data of datasets) {
      for (const [a, b] of successiveDisplacements(data, window)) {
        const term = Math.sign(a) * Math.sign(b) * Math.min(a * a, b * b);
        sum += term;
        squares += term * term;
      }
    }
    return squares > 0 ? sum / Math.sqrt(squares) : 0;
  });
  return Math.max(...scores);
}

function* successiveDisplacements({ increments, lengths }: Increments, window: number): Generator<[number, number]> {
  let first = 0;
  for (const length of lengths) {
    let previous = 0;
    for (let start = first; start + window <= first + length; start += window + 1) {
      let displacement = 0;
      for (let i = start; i < start + window; i++) displacement += increments[i];
      if (start > first) yield [previous, displacement];
      previous = displacement;
    }
    first += length;
  }
}

// Generous counts of the operations in each kernel, by which a dispatch is kept short.

import type { Shape } from "./layout.js";

/** For one increment of the forward pass. */
export function workOfStep({ method, states: n }: Shape): number {
  return method === "positions" ? 400 * n + 100 * n * n : 100 + 80 * n * n + 8 * n ** 3;
}

/** For one frequency: a series and up to 30 squarings, of m × m complex matrices. */
export function workOfFrequency({ switching }: Shape): number {
  return 1000 + 300 * switching.length ** 3;
}

/** For one term of a node's Fourier sum. */
export function workOfTerm({ switching }: Shape): number {
  return 60 + 15 * switching.length ** 2;
}

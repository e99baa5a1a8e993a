import { cellOf, type Grid } from "../single/grid.js";
import type { Instance } from "./instance.js";
import * as record from "./records.js";

/** The marginal likelihood interpolates the log density on this many nodes. */
export const LAGRANGE_TAPS = 8;
/** 1 / Π_(m ≠ k) (k − m) */
const LAGRANGE_SCALES = [-1 / 5040, 1 / 720, -1 / 240, 1 / 144, -1 / 144, 1 / 240, -1 / 720, 1 / 5040];

/** Each node's Lagrange weights, summed over the increments. */
export function writeTerms(instance: Instance, address: number, increments: Float64Array, grid: Grid): void {
  const weights = new Float64Array(grid.nodes);
  const counts = new Float64Array(grid.nodes);
  const before = new Float64Array(LAGRANGE_TAPS);
  for (const dy of increments) {
    const cell = cellOf(grid, dy);
    if (cell < 0) continue;
    const t = dy / grid.step - grid.firstNode - cell;
    for (let k = 0, product = 1; k < LAGRANGE_TAPS; product *= t - k++) before[k] = product;
    for (let k = LAGRANGE_TAPS - 1, after = 1; k >= 0; after *= t - k--) {
      weights[cell + k] += LAGRANGE_SCALES[k] * before[k] * after;
    }
    counts[cell + Math.round(t)]++;
  }
  for (let j = 0, at = address; j < grid.nodes; j++, at += record.TERM_SIZE) {
    instance.f64[at / 8] = weights[j];
    instance.f32[(at + record.TERM_COUNT) / 4] = counts[j];
  }
}

import type { Switches } from "../backend.js";
import { leastSaving, savingPerIncrement } from "../small-sigma.js";

/** The longest step of a grid, in units of 2σ. */
export const LONGEST_STEP = 0.1;
/** Beyond this a table no longer fits a processor's cache. */
const MAX_NODES = 16_384;

/**
 * Nodes at whole multiples of `step`, where G is worked out once for all the increments near them. Cell c holds
 * the increments in [c, c + 1) · step. Those in no cell of the grid are evaluated directly.
 */
export interface Grid {
  readonly step: number;
  readonly firstCell: number;
  readonly cells: number;
  /** The multiple of `step` at which the first node lies. */
  readonly firstNode: number;
  readonly nodes: number;
}

export const NO_GRID: Grid = { step: 1, firstCell: 0, cells: 0, firstNode: 0, nodes: 0 };

/**
 * The stretch of cells that saves the most work, which leaves outliers out, or no grid if none saves any.
 * It depends on the data and the step alone, so parameter sets can share it.
 *
 * @param sorted the increments, ascending
 * @param taps how many nodes one interpolation reads
 */
export function chooseGrid(sorted: Float64Array, step: number, taps: number, switches: Switches): Grid {
  const worth = savingPerIncrement(switches);
  const best = { saving: 0, first: 0, last: -1 };
  let saving = 0;
  let first = 0;
  let previous = -Infinity;
  for (let i = 0; i < sorted.length; i++) {
    const cell = Math.floor(sorted[i] / step);
    saving -= cell - previous;
    if (!(saving > -taps) || cell - first + taps > MAX_NODES) {
      saving = -taps;
      first = cell;
    }
    saving += worth;
    previous = cell;
    if (saving <= best.saving) continue;
    best.saving = saving;
    best.first = first;
    best.last = cell;
  }
  const cells = best.last - best.first + 1;
  const range = Math.min(sorted[sorted.length - 1] - sorted[0], 4 * MAX_NODES * step) / step;
  if (best.saving <= leastSaving(switches, range - cells)) return NO_GRID;
  return { step, firstCell: best.first, cells, firstNode: best.first - (taps / 2 - 1), nodes: cells + taps - 1 };
}

/** The cell's place in the grid, or −1 outside it. */
export function cellOf(grid: Grid, dy: number): number {
  const cell = Math.floor(dy / grid.step) - grid.firstCell;
  return cell >= 0 && cell < grid.cells ? cell : -1;
}

/**
 * The variance that a cubic B-spline adds to what it interpolates. A table made with that much less noise is blurred
 * back into G: all weights are positive, and the error is a tenth of Lagrange's on the same four nodes.
 */
export function splineVariance(step: number): number {
  return (step * step) / 3;
}

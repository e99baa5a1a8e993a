import { firstAtLeast } from "../arrays.js";
import type { Increments } from "../backend.js";
import { cellOf, type Grid } from "../single/grid.js";
import { FREE_BITS } from "../single/layout.js";
import type { Instance } from "./instance.js";
import * as record from "./records.js";

/** Rows for increments outside the grid are made this many at a time, so that a table's size has a bound. */
export const DIRECT_ROWS = 256;
const LONGEST_BLOCK = 65_536;
const NO_RISK = 0x7fff;

/** A stretch of increments whose direct rows fit the table together. */
export interface Block {
  readonly first: number;
  readonly count: number;
  readonly firstDirect: number;
  readonly directCount: number;
}

export function blocksOf(increments: Float64Array, grid: Grid): Block[] {
  const blocks: Block[] = [];
  let first = 0;
  let firstDirect = 0;
  let directCount = 0;
  for (let i = 0; i < increments.length; i++) {
    if (cellOf(grid, increments[i]) < 0) directCount++;
    const count = i + 1 - first;
    if (directCount < DIRECT_ROWS && count < LONGEST_BLOCK && i + 1 < increments.length) continue;
    blocks.push({ first, count, firstDirect, directCount });
    first = i + 1;
    firstDirect += directCount;
    directCount = 0;
  }
  return blocks;
}

/**
 * Tells the forward pass how to find G at each increment: by a cubic B-spline through four nodes, or in a row of its own.
 *
 * @param layout its `direct` holds the increments outside the grid, ascending within each block
 */
export function writeStencils(
  instance: Instance,
  address: number,
  { increments, lengths }: Increments,
  { grid, direct, blocks }: { grid: Grid; direct: Float64Array; blocks: readonly Block[] },
): void {
  const { f32, i32, rowSize } = instance;
  let track = 0;
  let nextStart = 0;
  for (const { first, count, firstDirect, directCount } of blocks) {
    const own = direct.subarray(firstDirect, firstDirect + directCount);
    let factor = 1;
    let steps = 0;
    for (let i = first; i < first + count; i++) {
      const at = (address + i * record.STENCIL_SIZE) / 4;
      const cell = cellOf(grid, increments[i]);
      let flags = cell < 0 ? record.DIRECT : 0;
      for (; i === nextStart; nextStart += lengths[track++]) flags |= record.RESTART;
      if (cell >= 0) factor *= writeWeights(f32, at, increments[i] / grid.step - (grid.firstCell + cell));

      // Surprise is measured between rescalings, so a stretch is all splines or all direct rows, which run no risk.
      const ends = ++steps === 2 || i + 1 === first + count || cellOf(grid, increments[i + 1]) < 0 !== cell < 0;
      // Even the likeliest second increment costs about a bit.
      const free = cell < 0 ? NO_RISK : FREE_BITS + steps - 1;
      f32[at + record.STENCIL_FACTOR / 4] = factor;
      i32[at + record.STENCIL_ROW / 4] = (cell < 0 ? grid.nodes + firstAtLeast(own, increments[i]) : cell) * rowSize;
      i32[at + record.STENCIL_FLAGS / 4] = flags | (ends ? record.RESCALE : 0) | (free << 16);
      if (!ends) continue;
      factor = 1;
      steps = 0;
    }
  }
}

/** Writes three of the weights at `t` within a cell, each over the second, and returns the second. */
function writeWeights(f32: Float32Array, at: number, t: number): number {
  const s = 1 - t;
  const second = 2 / 3 - t * t * (1 - t / 2);
  // An outer weight too small to matter could still make a subnormal product.
  f32[at] = s < 1e-3 ? 0 : (s * s * s) / 6 / second;
  f32[at + 1] = (2 / 3 - s * s * (1 - s / 2)) / second;
  f32[at + 2] = t < 1e-3 ? 0 : (t * t * t) / 6 / second;
  return second;
}

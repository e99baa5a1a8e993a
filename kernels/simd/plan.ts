import type { Increments } from "../backend.js";
import type { Grid } from "../single/grid.js";
import { type Machine, VECTOR } from "./machine.js";
import * as record from "./records.js";

/** Rows for increments outside the grid are made this many at a time, so that a table's size has a bound. */
export const DIRECT_ROWS = 256;
const LONGEST_BLOCK = 65_536;

/** A stretch of increments whose direct rows fit the table together. */
interface Block {
  readonly first: number;
  readonly count: number;
  readonly firstDirect: number;
  readonly directCount: number;
}

/**
 * All that can be worked out for one dataset on one grid, before any parameter is known, in the machine's memory.
 * The table's rows are the grid's nodes, and then those of the increments in hand that lie outside it.
 */
export interface Plan {
  readonly grid: Grid;
  /** The increments outside the grid, in order. */
  readonly direct: Float64Array;
  readonly blocks: readonly Block[];
  /** Addresses. `weights` holds a stencil an increment (track), or a term a node (marginal). */
  readonly nodePoints: number;
  readonly directPoints: number;
  readonly weights: number;
  readonly table: number;
  readonly lifts: number;
}

/** @param unit the length that counts as 1 in the kernels */
export function makePlan(machine: Machine, data: Increments, unit: number, grid: Grid, marginal: boolean): Plan {
  const direct = data.increments.filter((dy) => cellOf(grid, dy) < 0);
  const rows = grid.nodes + Math.min(direct.length, DIRECT_ROWS);
  const nodes = Float64Array.from({ length: grid.nodes }, (_, j) => (grid.firstNode + j) * grid.step);
  const weights = machine.reserve(
    marginal ? grid.nodes * record.TERM_SIZE : data.increments.length * record.STENCIL_SIZE,
  );
  if (marginal) writeTerms(machine, weights, data.increments, grid);
  return {
    grid,
    direct,
    blocks: marginal ? [] : writeStencils(machine, weights, data, grid),
    nodePoints: placePoints(machine, nodes, unit),
    directPoints: placePoints(machine, direct, unit),
    weights,
    table: machine.reserve(rows * machine.rowSize),
    lifts: machine.reserve(rows * VECTOR),
  };
}

/** The cell's place in the grid, or −1 outside it. */
function cellOf(grid: Grid, dy: number): number {
  const cell = Math.floor(dy / grid.step) - grid.firstCell;
  return cell >= 0 && cell < grid.cells ? cell : -1;
}

function placePoints(machine: Machine, points: Float64Array, unit: number): number {
  const address = machine.reserve(points.length * record.POINT_SIZE);
  for (let i = 0, at = address / 4; i < points.length; i++, at += 2) {
    const point = points[i] / unit;
    machine.f32[at] = point;
    machine.f32[at + 1] = point - Math.fround(point);
  }
  return address;
}

/** Cubic B-spline weights on the four nodes about each increment. */
function writeStencils(machine: Machine, address: number, { increments, lengths }: Increments, grid: Grid): Block[] {
  const { f32, i32, rowSize } = machine;
  const blocks: Block[] = [];
  let [first, firstDirect, directCount, track, nextStart] = [0, 0, 0, 0, 0];
  for (let i = 0, at = address / 4; i < increments.length; i++, at += record.STENCIL_SIZE / 4) {
    const cell = cellOf(grid, increments[i]);
    const row = cell < 0 ? grid.nodes + directCount++ : cell;
    let flags = cell < 0 ? record.DIRECT : 0;
    for (; i === nextStart; nextStart += lengths[track++]) flags |= record.RESTART;
    const count = i + 1 - first;
    const endsBlock = directCount === DIRECT_ROWS || count === LONGEST_BLOCK || i + 1 === increments.length;
    if (endsBlock || count % 2 === 0) flags |= record.RESCALE;
    i32[at + record.STENCIL_ROW / 4] = row * rowSize;
    i32[at + record.STENCIL_FLAGS / 4] = flags;

    const t = increments[i] / grid.step - (grid.firstCell + cell);
    const s = 1 - t;
    // An outer weight too small to matter could still make a subnormal product.
    f32[at] = s < 1e-3 ? 0 : (s * s * s) / 6;
    f32[at + 1] = 2 / 3 - t * t * (1 - t / 2);
    f32[at + 2] = 2 / 3 - s * s * (1 - s / 2);
    f32[at + 3] = t < 1e-3 ? 0 : (t * t * t) / 6;

    if (endsBlock) {
      blocks.push({ first, count, firstDirect, directCount });
      [first, firstDirect, directCount] = [i + 1, firstDirect + directCount, 0];
    }
  }
  return blocks;
}

/** The marginal likelihood interpolates the log density on this many nodes. */
export const LAGRANGE_TAPS = 8;
/** 1 / Π_(m ≠ k) (k − m) */
const LAGRANGE_SCALES = [-1 / 5040, 1 / 720, -1 / 240, 1 / 144, -1 / 144, 1 / 240, -1 / 720, 1 / 5040];

/** Each node's Lagrange weights, summed over the increments. */
function writeTerms(machine: Machine, address: number, increments: Float64Array, grid: Grid): void {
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
    machine.f64[at / 8] = weights[j];
    machine.f32[(at + record.TERM_COUNT) / 4] = counts[j];
  }
}

import type { Increments } from "../backend.js";
import { cellOf, type Grid } from "../single/grid.js";
import type { Instance } from "./instance.js";
import { VECTOR } from "./module.js";
import * as record from "./records.js";
import { type Block, blocksOf, DIRECT_ROWS, writeStencils } from "./stencils.js";
import { writeTerms } from "./terms.js";

/**
 * All that can be worked out for one dataset on one grid, before any parameter is known, in the instance's memory.
 * The table's rows are the grid's nodes, and then those of the increments in hand that lie outside it.
 */
export interface DataLayout {
  readonly grid: Grid;
  /** The increments outside the grid, ascending within each block. */
  readonly direct: Float64Array;
  readonly blocks: readonly Block[];
  /** Addresses. `weights` holds a stencil an increment (track), or a term a node (marginal). */
  readonly nodePoints: number;
  readonly directPoints: number;
  readonly weights: number;
  readonly table: number;
  readonly logScales: number;
}

/** @param unit the length that counts as 1 in the kernels */
export function layOut(instance: Instance, data: Increments, unit: number, grid: Grid, marginal: boolean): DataLayout {
  const direct = outside(grid, data.increments);
  const rows = grid.nodes + Math.min(direct.length, DIRECT_ROWS);
  const nodes = new Float64Array(grid.nodes).map((_, j) => (grid.firstNode + j) * grid.step);
  const weights = instance.reserve(
    marginal ? grid.nodes * record.TERM_SIZE : data.increments.length * record.STENCIL_SIZE,
  );
  const blocks = marginal ? [] : blocksOf(data.increments, grid);
  for (const { firstDirect, directCount } of blocks) direct.subarray(firstDirect, firstDirect + directCount).sort();
  if (marginal) direct.sort();
  if (marginal) writeTerms(instance, weights, data.increments, grid);
  else writeStencils(instance, weights, data, { grid, direct, blocks });
  return {
    grid,
    direct,
    blocks,
    nodePoints: placePoints(instance, nodes, unit),
    directPoints: placePoints(instance, direct, unit),
    weights,
    table: instance.reserve(rows * instance.rowSize),
    logScales: instance.reserve(rows * VECTOR),
  };
}

/** A typed array's own `filter` takes ten times as long. */
function outside(grid: Grid, increments: Float64Array): Float64Array {
  const found: number[] = [];
  for (let i = 0; i < increments.length; i++) if (cellOf(grid, increments[i]) < 0) found.push(increments[i]);
  return new Float64Array(found);
}

function placePoints(instance: Instance, points: Float64Array, unit: number): number {
  const address = instance.reserve(points.length * record.POINT_SIZE);
  for (let i = 0, at = address / 4; i < points.length; i++, at += 2) {
    const point = points[i] / unit;
    instance.f32[at] = point;
    instance.f32[at + 1] = point - Math.fround(point);
  }
  return address;
}

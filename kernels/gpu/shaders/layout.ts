// Where each number sits in the buffers that the host and the shaders share. All are floats, indices included, so an
// index is below 2²⁴. Lengths are in a unit that each parameter set chooses, near the noise's standard deviation.

import type { Switches } from "../../backend.js";

/** Floats count exactly up to here. */
export const MAX_INDEX = 2 ** 24;

/** What a shader is compiled for. Sizes are arguments, so one compilation serves every batch and every dataset. */
export interface Shape {
  readonly method: Switches | "positions";
  readonly states: number;
  /** The states that switch, ascending. Each of the others is a network of its own. */
  readonly switching: readonly number[];
}

/** Whether the device makes a table of H, the part of G with one switch or more. */
export function hasTable({ method, switching }: Shape): boolean {
  return (method === "all" || method === "positions") && switching.length > 0;
}

export function places<const Name extends string>(...names: Name[]): Readonly<Record<Name | "size", number>> {
  return Object.fromEntries([...names, "size"].map((name, place) => [name, place])) as Record<Name | "size", number>;
}

/**
 * Increments and steps are sent as a whole number of ticks and a remainder, so that subtracting one from another does
 * not lose σ. This many ticks make the dataset's unit, which is near its largest increment.
 */
export const TICKS = 2 ** 22;

export function writeTicks(values: Float32Array, at: number, ticks: number): void {
  values[at] = Math.round(ticks);
  values[at + 1] = ticks - values[at];
}

/** One increment. `last` is 1 where it ends a stretch. */
export const INCREMENT = places("whole", "rest", "last");

const PLACE_COLUMNS = ["dataset", "bounds", "segments", "longest", "firstSegment"] as const;
/**
 * What leads a parameter set of any likelihood. Each thread of the filter takes one segment of the data. At the address
 * `bounds` are [segments + 1] distances from there, between which they lie. `longest` is in increments, and
 * `firstSegment` is the set's first thread, which is also its first row in the filter's output.
 */
export const PLACE = places(...PLACE_COLUMNS);

/**
 * A parameter set, on the stretches of a dataset that share one σ. A header comes first, then the states, then P.
 */
export const HEADER = places(
  ...PLACE_COLUMNS,
  // The length of a tick, σ², q, and the width of an outlier's Cauchy density.
  "tick",
  "noise",
  "outliers",
  "outlierWidth",
  // 1 if the value may be reported, and 0 if it only steers a search.
  "reported",
  // The table of H: the variance of its noise, the value that counts as 0, and its middle. table-layout.ts has the rest.
  "tableNoise",
  "threshold",
  "originWhole",
  "originRest",
  "period",
  "frequencies",
  "centreCells",
  "tailCells",
  "bandsBelow",
  "bandsAbove",
  // The set's first thread in each kernel of the table, and its first term of a Fourier sum, by which work is counted.
  "firstBand",
  "firstFrequency",
  "firstNode",
  "firstTerm",
);

/** vΔt in ticks, λΔt, the share of tracks in the state's network, and the variance that diffusion adds to a step. */
export const STATE = places("whole", "rest", "rate", "share", "diffusion");

export function setSize(n: number): number {
  return HEADER.size + n * STATE.size + n * n;
}

export function stateAt(s: number): number {
  return HEADER.size + s * STATE.size;
}

export function transitionAt(n: number, s: number, u: number): number {
  return stateAt(n) + s * n + u;
}

/**
 * The device follows each set with these for each state: π_s, and the mean and the variance of a step in the table of
 * H.
 */
export const DERIVED = places("start", "mean", "variance");

export function derivedAt(n: number, s: number): number {
  return setSize(n) + s * DERIVED.size;
}

/** The floats of a set on the device. */
export function rowSize(n: number): number {
  return derivedAt(n, n);
}

/** Cells of a table in one standard deviation of the narrowest path. */
export const CELLS = 4;
/** A band has this many more nodes than cells, for a spline of six taps. */
export const EXTRA_NODES = 5;

/** A band of a table: its tilt θ, the log of the factor taken out of it, its middle in cells, and its steps' reach. */
export const BAND = places("tilt", "logScale", "middle", "reach");

/** What leads a table that the host made: a cell in ticks, the first cell, and the counts of cells and nodes. */
export const GRID = places("cell", "firstCell", "cells", "nodes");

/**
 * What a set gives back. log L is COARSE · coarse + fine, in the set's own unit, and `error` estimates how far that is
 * from the definition. `risk` is for single/guard.ts, and `count` is the increments that were read.
 */
export const TOTAL = places("coarse", "fine", "error", "risk", "count");
/** An error that no tolerance allows. */
export const HOPELESS = 1000;

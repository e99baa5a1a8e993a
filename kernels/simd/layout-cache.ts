import { ascending } from "../arrays.js";
import { FOLLOWS_STATE, type Increments, type LikelihoodKind } from "../backend.js";
import { unitOf } from "../single/coefficients.js";
import { chooseGrid, LONGEST_STEP, NO_GRID } from "../single/grid.js";
import { type DataLayout, layOut } from "./data-layout.js";
import type { Instance } from "./instance.js";
import { LAGRANGE_TAPS } from "./terms.js";

/** Layouts are dropped, and made again when asked for, once they take this many bytes. */
const PLAN_MEMORY = 2 ** 28;
const SPLINE_TAPS = 4;

/** A power costs as much as the rest of a query's set-up. */
const LADDER = Float64Array.from({ length: 128 }, (_, place) => 2 ** ((place - 64) / 2));

/** Steps come from a ladder with rungs √2 apart, so that parameter sets with about the same σ share a grid. */
export function stepFor(sigma: number, typicalSigma: number): number {
  const rung = Math.round(2 * Math.log2(sigma / typicalSigma));
  // The rung at the typical σ serves every σ within a factor 2^¼ of it.
  return LONGEST_STEP * 2 * typicalSigma * 2 ** -0.25 * (LADDER[rung + 64] ?? 2 ** (rung / 2));
}

/** One loaded dataset, and its layout for each step that has been asked for. */
export class LayoutCache {
  readonly unit: number;
  private sorted?: Float64Array;
  private readonly layouts = new Map<number, DataLayout>();
  /** The memory that `layouts` point into. */
  private home?: { instance: Instance; generation: number };

  constructor(
    readonly data: Increments,
    private readonly kind: LikelihoodKind,
  ) {
    this.unit = unitOf(data.increments);
  }

  /** The layout lasts until the next call. A step of 0 asks for no grid. */
  layout(instance: Instance, step: number): DataLayout {
    if (this.home?.instance !== instance || this.home.generation !== instance.generation) {
      this.layouts.clear();
      this.home = { instance, generation: instance.generation };
    }
    const known = this.layouts.get(step);
    if (known) return known;
    // Two layouts always fit, however long the track: a fit near the edge of a rung goes back and forth between them.
    if (instance.bytesUsed > PLAN_MEMORY && this.layouts.size !== 1) {
      instance.clear();
      return this.layout(instance, step);
    }

    const marginal = !FOLLOWS_STATE[this.kind.likelihood];
    this.sorted ??= ascending(this.data.increments);
    const taps = marginal ? LAGRANGE_TAPS : SPLINE_TAPS;
    const grid = step > 0 ? chooseGrid(this.sorted, step, taps, this.kind.switches) : NO_GRID;
    const shared = step > 0 && grid === NO_GRID;
    const layout = shared ? this.layout(instance, 0) : layOut(instance, this.data, this.unit, grid, marginal);
    this.layouts.set(step, layout);
    return layout;
  }
}

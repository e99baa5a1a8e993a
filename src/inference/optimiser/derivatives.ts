import { rowsOf } from "../../../kernels/arrays.js";
import type { ParameterKind } from "../../model/model.js";
import type { Fitter } from "../fitter.js";

const LONGEST_STEP = 0.01;
const SHORTEST_STEP = 1e-10;

/**
 * A first step along an axis, over which the usual curvature stands clear of the noise. Every increment tells of a
 * velocity, but only a switch tells of a probability, and least in the middle of its range.
 *
 * @param noiseEach the rounding noise for each increment, which is 1e-7 in a large dataset and more in a small one
 */
export function firstStep(kind: ParameterKind, place: number, noiseEach: number): number {
  const isProportion = kind === "probability" || kind === "share";
  const usual = isProportion
    ? Math.max(0.01 * Math.sqrt(place * (1 - place)), 1e-3)
    : kind === "velocity"
      ? 3e-4
      : 1e-3;
  return Math.min(usual * Math.sqrt(noiseEach / 1e-7), LONGEST_STEP);
}

/**
 * The gradient and the curvature along each axis of the unit cube, by finite differences on a function with rounding
 * noise. Each axis keeps its own step, sized so that the curvature stands well clear of the noise.
 */
export class Derivatives {
  readonly gradient: Float64Array;
  /** Minus the second derivative, or 0 where noise hides it. */
  readonly curvature: Float64Array;
  private readonly steps: Float64Array;
  /** [2k] A probe inwards along each axis, and then one outwards, or further in near a face. */
  private readonly probes: Float64Array[];

  constructor(
    firstSteps: Float64Array,
    private readonly noise: number,
  ) {
    const size = firstSteps.length;
    this.gradient = new Float64Array(size);
    this.curvature = new Float64Array(size);
    this.steps = firstSteps.slice();
    this.probes = rowsOf(2 * size, size);
  }

  /** The gradient alone, from one probe an axis. The curvature that `measure` found corrects it, so it must still hold. */
  *update(point: Float64Array, value: number): Fitter<boolean> {
    const values = yield this.place(point, 1);
    return this.readSlopes(point, value, values) || (yield* this.measure(point, value));
  }

  /** Returns whether the steps were short enough for the result to be trusted. */
  *measure(point: Float64Array, value: number): Fitter<boolean> {
    return this.readBends(point, value, yield this.place(point, 2));
  }

  private place(point: Float64Array, sides: 1 | 2): Float64Array[] {
    const { probes, steps } = this;
    const size = point.length;
    for (let probe = 0; probe < sides * size; probe++) {
      const i = probe % size;
      const inwards = point[i] < 0.5 ? steps[i] : -steps[i];
      const nearFace = Math.min(point[i], 1 - point[i]) < steps[i];
      for (let j = 0; j < size; j++) probes[probe][j] = point[j];
      probes[probe][i] += probe < size ? inwards : nearFace ? 2 * inwards : -inwards;
    }
    return probes.slice(0, sides * size);
  }

  /** Returns whether all are finite. */
  private readSlopes(point: Float64Array, value: number, values: Float64Array): boolean {
    const { probes, gradient, curvature } = this;
    for (let i = 0; i < point.length; i++) {
      const step = probes[i][i] - point[i];
      gradient[i] = (values[i] - value) / step + (curvature[i] * step) / 2;
      if (!Number.isFinite(gradient[i])) return false;
    }
    return true;
  }

  private readBends(point: Float64Array, value: number, values: Float64Array): boolean {
    const { probes, steps, noise } = this;
    const size = point.length;
    const wantedDifference = Math.max(2e-3, 60 * noise);
    let trusted = true;
    for (let i = 0; i < size; i++) {
      const a = probes[i][i] - point[i];
      const b = probes[size + i][i] - point[i];
      const slopeA = (values[i] - value) / a;
      const slopeB = (values[size + i] - value) / b;
      const second = (2 * (slopeA - slopeB)) / (a - b);
      if (!Number.isFinite(second)) {
        this.gradient[i] = Number.isFinite(slopeA) ? slopeA : Number.isFinite(slopeB) ? slopeB : 0;
        this.curvature[i] = 0;
        steps[i] = Math.max(steps[i] / 4, SHORTEST_STEP);
        continue;
      }
      const bend = Math.abs(second) * steps[i] ** 2;
      this.gradient[i] = slopeA - (second * a) / 2;
      this.curvature[i] = bend > 4 * noise ? Math.max(-second, 0) : 0;
      if (bend > 25 * wantedDifference && steps[i] > SHORTEST_STEP) trusted = false;
      const factor = Math.min(Math.max(Math.sqrt(wantedDifference / bend), 1 / 16), 4);
      steps[i] = Math.min(Math.max(steps[i] * factor, SHORTEST_STEP), LONGEST_STEP);
    }
    return trusted;
  }
}

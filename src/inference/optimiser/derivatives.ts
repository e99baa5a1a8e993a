import type { Fitter } from "../fitter.js";

const LONGEST_STEP = 0.01;
const SHORTEST_STEP = 1e-10;

/**
 * The gradient and the curvature along each axis of the unit cube, by finite differences on a function with rounding
 * noise. Each axis keeps its own step, sized so that the curvature stands well clear of the noise.
 */
export class Derivatives {
  readonly gradient: Float64Array;
  /** Minus the second derivative, or 0 where noise hides it. */
  readonly curvature: Float64Array;
  private readonly steps: Float64Array;
  /** [2k] Two probes an axis: one each side, or both inwards near a face. */
  private readonly probes: Float64Array[];

  constructor(
    size: number,
    private readonly noise: number,
  ) {
    this.gradient = new Float64Array(size);
    this.curvature = new Float64Array(size);
    this.steps = new Float64Array(size).fill(1e-3);
    this.probes = Array.from({ length: 2 * size }, () => new Float64Array(size));
  }

  /** The gradient alone, from one probe an axis. The curvature that `measure` found corrects it, so it must still hold. */
  *update(point: Float64Array, value: number): Fitter<boolean> {
    const { steps, gradient, curvature } = this;
    const probes = this.probes.slice(0, point.length);
    for (let i = 0; i < point.length; i++) {
      probes[i].set(point);
      probes[i][i] += point[i] < 0.5 ? steps[i] : -steps[i];
    }
    const values = yield probes;
    for (let i = 0; i < point.length; i++) {
      const step = probes[i][i] - point[i];
      gradient[i] = (values[i] - value) / step + (curvature[i] * step) / 2;
    }
    return gradient.every(Number.isFinite) || (yield* this.measure(point, value));
  }

  /** Returns whether the steps were short enough for the result to be trusted. */
  *measure(point: Float64Array, value: number): Fitter<boolean> {
    const { probes, steps, noise } = this;
    for (let i = 0; i < point.length; i++) {
      const inwards = point[i] < 0.5 ? steps[i] : -steps[i];
      const nearFace = Math.min(point[i], 1 - point[i]) < steps[i];
      probes[2 * i].set(point);
      probes[2 * i + 1].set(point);
      probes[2 * i][i] += inwards;
      probes[2 * i + 1][i] += nearFace ? 2 * inwards : -inwards;
    }
    const values = yield probes;

    const wantedDifference = Math.max(2e-3, 60 * noise);
    let trusted = true;
    for (let i = 0; i < point.length; i++) {
      const [a, b] = [probes[2 * i][i] - point[i], probes[2 * i + 1][i] - point[i]];
      const [slopeA, slopeB] = [(values[2 * i] - value) / a, (values[2 * i + 1] - value) / b];
      const second = (2 * (slopeA - slopeB)) / (a - b);
      if (!Number.isFinite(second)) {
        this.gradient[i] = [slopeA, slopeB].find(Number.isFinite) ?? 0;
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

import { fourierTransform } from "../fourier.js";
import { effectiveSigma, type Motion } from "../motion.js";
import { enteredState } from "../stationary.js";
import { MatrixExponential } from "./matrix-exponential.js";

/** Nodes `origin + j · step`, on which a density is taken to repeat after `size`, a power of two. */
export interface Period {
  readonly origin: number;
  readonly step: number;
  readonly size: number;
}

/**
 * The transform of G with any number of switches, E[exp(z Δy); end state | start state], and its inverse.
 * Lengths are in units of `unit`, measured from `centre`, which keeps the exponents small.
 */
export class StepTransform {
  /** 2σ, counting as noise the diffusion that all states share. */
  readonly unit: number;
  /** Midway between the slowest and the fastest step, in the motion's own units. */
  readonly centre: number;
  /** All steps lie within ± this. */
  readonly reach: number;
  /** The widest state's density falls as exp(−(x / width)²). */
  readonly width: number;
  private readonly n: number;
  private readonly steps: Float64Array;
  /** [n] DΔt beyond that of the least diffusive state. */
  private readonly spreads: Float64Array;
  private readonly exponential: MatrixExponential;
  private readonly exponents: Float64Array;

  constructor(motion: Motion, start: Float64Array) {
    const { velocities, rates, transitions, diffusion, dt } = motion;
    const n = rates.length;
    const steps = velocities.map((_, s) => velocities[enteredState(start, s)] * dt);
    const [lowest, highest, leastDiffusion] = [Math.min(...steps), Math.max(...steps), Math.min(...diffusion)];
    this.n = n;
    this.unit = 2 * effectiveSigma(motion);
    this.centre = (lowest + highest) / 2;
    this.reach = (highest - lowest) / 2 / this.unit;
    this.steps = steps.map((step) => (step - this.centre) / this.unit);
    this.spreads = diffusion.map(
      (_, s) => ((diffusion[enteredState(start, s)] - leastDiffusion) * dt) / this.unit ** 2,
    );
    this.width = Math.sqrt(1 + 4 * Math.max(...this.spreads));
    this.exponential = new MatrixExponential(
      transitions.map((p, i) => rates[Math.floor(i / n)] * dt * (i % (n + 1) === 0 ? -1 : p)),
    );
    this.exponents = new Float64Array(2 * n);
  }

  /** K(θ) = log Σ_su ∫ exp(θx) G_su(x) dx. It is convex, and G(x) is at most about exp(K(θ) − θx) for every θ. */
  cumulant(tilt: number): number {
    const logScale = this.transform(tilt, 0);
    const sum = this.exponential.value.reduce((total, part) => total + part);
    return logScale + Math.log(sum) + (tilt * tilt) / 4;
  }

  /**
   * Returns exp(θx − K(θ)) · G(x) on the nodes, as [size × n × n]. Its error is about `accuracy` at every node, so
   * the tilt θ chooses where G is accurate.
   *
   * @param sharpening a variance to take out of the noise, which the caller's interpolation will put back
   */
  invert({ origin, step, size }: Period, tilt: number, sharpening: number, accuracy = 1e-18): Float64Array {
    const entries = this.n * this.n;
    const spacing = (2 * Math.PI) / (size * step);
    // The noise's transform is exp(−ω² / 4), which ends the integral.
    const count = Math.min(size / 2, Math.ceil((2 * Math.sqrt(-Math.log(accuracy))) / spacing));
    const spectrum = new Float64Array(2 * count * entries);
    let logMass = 0;
    for (let k = 0; k < count; k++) {
      const omega = k * spacing;
      const logNoise = -omega * omega * (1 / 4 - sharpening / 2);
      const logScale = this.transform(tilt, omega, accuracy * Math.exp(-logNoise));
      const { value } = this.exponential;
      if (k === 0) logMass = logScale + Math.log(value.reduce((total, part) => total + part));
      const height = (Math.exp(logScale - logMass + logNoise) * spacing) / (2 * Math.PI);
      const phase = omega * (tilt / 2 - origin);
      const re = height * Math.cos(phase);
      const im = height * Math.sin(phase);
      for (let i = 0, at = 2 * k * entries; i < 2 * entries; i += 2, at += 2) {
        spectrum[at] = value[i] * re - value[i + 1] * im;
        spectrum[at + 1] = value[i] * im + value[i + 1] * re;
      }
    }
    return synthesise(spectrum, entries, size);
  }

  /** exp((Q + zV + z²D) Δt) at z = θ + iω. */
  private transform(tilt: number, omega: number, accuracy?: number): number {
    const { steps, spreads, exponents } = this;
    for (let s = 0; s < this.n; s++) {
      exponents[2 * s] = tilt * steps[s] + (tilt * tilt - omega * omega) * spreads[s];
      exponents[2 * s + 1] = omega * (steps[s] + 2 * tilt * spreads[s]);
    }
    return this.exponential.compute(exponents, accuracy);
  }
}

/**
 * Turns spectra at ω ≥ 0 ([frequencies × entries] complex) into real functions ([size × entries]). Two share each
 * FFT, as its real and imaginary parts. Each is first scaled to mass 1, or the larger would drown the smaller.
 */
export function synthesise(spectrum: Float64Array, entries: number, size: number): Float64Array {
  const out = new Float64Array(size * entries);
  const packed = new Float64Array(2 * size);
  const values = new Float64Array(2 * size);
  for (let a = 0; a < entries; a += 2) {
    const b = Math.min(a + 1, entries - 1);
    const [massA, massB] = [spectrum[2 * a], spectrum[2 * b]];
    const [overA, overB] = [massA > 1e-300 ? 1 / massA : 0, massB > 1e-300 ? 1 / massB : 0];
    for (let k = 0, at = 0; at < spectrum.length; k++, at += 2 * entries) {
      const reA = spectrum[at + 2 * a] * overA;
      const imA = spectrum[at + 2 * a + 1] * overA;
      const reB = spectrum[at + 2 * b] * overB;
      const imB = spectrum[at + 2 * b + 1] * overB;
      const mirror = k === 0 ? 0 : size - k;
      packed[2 * mirror] = reA + imB;
      packed[2 * mirror + 1] = reB - imA;
      packed[2 * k] = reA - imB;
      packed[2 * k + 1] = reB + imA;
    }
    fourierTransform(packed, values);
    for (let j = 0; j < size; j++) {
      out[j * entries + a] = values[2 * j] * massA;
      out[j * entries + b] = values[2 * j + 1] * massB;
    }
  }
  return out;
}

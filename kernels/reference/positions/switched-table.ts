import { powerOfTwoAtLeast } from "../../fourier.js";
import type { Network } from "../../positions/network.js";
import { type SwitchedShape, switchedShape } from "../../positions/switched.js";
import { MatrixExponential } from "../matrix-exponential.js";
import { synthesise } from "../step-transform.js";

/** In standard deviations of the narrowest path: the step between nodes, and where a density or its transform ends. */
const STEP = 0.1;
const TAIL = 8.6;
const TAPS = 6;

/** The transform of H before the noise, which the tables for every σ share. */
export class SwitchedTransform {
  readonly shape: SwitchedShape;
  /** [m × m] exp(QΔt) */
  readonly transition: Float64Array;
  private readonly period: number;
  /** [frequencies × m × m] complex, at multiples of 2π / period. */
  private readonly values: Float64Array;

  constructor(
    private readonly network: Network,
    leastSigma: number,
    greatestSigma: number,
  ) {
    const { steps, generator } = network;
    const [m, shape] = [steps.length, switchedShape(network)];
    this.shape = shape;
    this.period = 2 * shape.support(greatestSigma, TAIL);
    const count = this.frequenciesFor(leastSigma);
    this.values = new Float64Array(2 * count * m * m);
    this.transition = new Float64Array(m * m);

    const exponential = new MatrixExponential(Float64Array.from(generator));
    const exponents = new Float64Array(2 * m);
    for (let k = 0; k < count; k++) {
      const omega = (2 * Math.PI * k) / this.period;
      for (let s = 0; s < m; s++) {
        exponents[2 * s] = (-omega * omega * shape.extraVariances[s]) / 2;
        exponents[2 * s + 1] = omega * (steps[s] - shape.centre);
      }
      const scale = Math.exp(exponential.compute(exponents));
      const row = this.values.subarray(2 * k * m * m, 2 * (k + 1) * m * m);
      for (let i = 0; i < row.length; i++) row[i] = scale * exponential.value[i];
      if (k === 0) for (let i = 0; i < m * m; i++) this.transition[i] = row[2 * i];
      for (let s = 0, at = 0; s < m; s++, at += m + 1) {
        const noSwitch = Math.exp(exponents[2 * s] + generator[at]);
        row[2 * at] -= noSwitch * Math.cos(exponents[2 * s + 1]);
        row[2 * at + 1] -= noSwitch * Math.sin(exponents[2 * s + 1]);
      }
    }
  }

  tableFor(sigma: number): SwitchedTable {
    const { period, shape } = this;
    const m = this.network.steps.length;
    const variance = shape.variance(sigma);
    const size = powerOfTwoAtLeast(period / (STEP * Math.sqrt(variance)));
    const spectrum = this.values.slice(0, 2 * this.frequenciesFor(sigma) * m * m);
    for (let k = 0, at = 0; at < spectrum.length; k++) {
      const [omega, angle] = [(2 * Math.PI * k) / period, (Math.PI * k) / size];
      // Dividing by the spline's own transform makes the spline through the table H itself.
      const spline = k === 0 ? 1 : (Math.sin(angle) / angle) ** TAPS;
      // The alternating sign moves the first node to half a period below the centre.
      const gain = ((k % 2 ? -1 : 1) * Math.exp((-omega * omega * variance) / 2)) / spline / period;
      for (const end = at + 2 * m * m; at < end; at++) spectrum[at] *= gain;
    }
    return new SwitchedTable(m, synthesise(spectrum, m * m, size), shape.centre - period / 2, period / size);
  }

  private frequenciesFor(sigma: number): number {
    return Math.ceil(((TAIL / Math.sqrt(this.shape.variance(sigma))) * this.period) / (2 * Math.PI));
  }
}

/** H at one σ, as a quintic spline. */
export class SwitchedTable {
  private readonly nodes: number;
  /** [nodes × m] The chance of a switch together with an increment below each node, by start state. */
  private masses?: Float64Array;

  /** @param coefficients [nodes × m × m] */
  constructor(
    private readonly m: number,
    private readonly coefficients: Float64Array,
    private readonly origin: number,
    private readonly step: number,
  ) {
    this.nodes = coefficients.length / (m * m);
  }

  /** Writes H, H′ and H″ at z ([m × 3], by end state), for one start state. */
  lookUp(from: number, z: number, out: Float64Array): void {
    const { m, coefficients, step } = this;
    const place = (z - this.origin) / step;
    const first = Math.floor(place) - (TAPS / 2 - 1);
    if (!(first >= 0 && first + TAPS <= this.nodes)) {
      out.fill(0);
      return;
    }
    const t = place - Math.floor(place);
    const perStep = 1 / step;
    for (let u = 0; u < m; u++) {
      // The spline's polynomial in this cell, times 120: `QUINTIC`, with its symmetries used.
      const at = (((first | 0) * m + from) * m + u) | 0;
      const a = coefficients[at];
      const b = coefficients[at + m * m];
      const c = coefficients[at + 2 * m * m];
      const d = coefficients[at + 3 * m * m];
      const e = coefficients[at + 4 * m * m];
      const p0 = a + e + 26 * (b + d) + 66 * c;
      const p1 = 5 * (e - a) + 50 * (d - b);
      const p2 = 10 * (a + e) + 20 * (b + d) - 60 * c;
      const p3 = 10 * (e - a) - 20 * (d - b);
      const p4 = 5 * (a + e) - 20 * (b + d) + 30 * c;
      const p5 = coefficients[at + 5 * m * m] - a + 5 * (b - e) + 10 * (d - c);
      out[3 * u] = (p0 + t * (p1 + t * (p2 + t * (p3 + t * (p4 + t * p5))))) * (1 / 120);
      out[3 * u + 1] = (p1 + t * (2 * p2 + t * (3 * p3 + t * (4 * p4 + t * 5 * p5)))) * (perStep * (1 / 120));
      out[3 * u + 2] = (p2 + t * (3 * p3 + t * (6 * p4 + t * 10 * p5))) * (perStep * perStep * (1 / 60));
    }
  }

  /** The integral of H up to z, over all end states. */
  below(from: number, z: number): number {
    const { m, nodes } = this;
    this.masses ??= this.integrate();
    const place = Math.min(Math.max((z - this.origin) / this.step, 0), nodes - 1.001);
    const at = Math.floor(place) * m + from;
    return this.masses[at] + (place % 1) * (this.masses[at + m] - this.masses[at]);
  }

  private integrate(): Float64Array {
    const { m, coefficients, step } = this;
    const masses = new Float64Array(this.nodes * m);
    for (let at = m; at < masses.length; at++) {
      masses[at] = masses[at - m];
      for (let u = 0; u < m; u++)
        masses[at] += (step * (coefficients[(at - m) * m + u] + coefficients[at * m + u])) / 2;
    }
    return masses;
  }
}

import { type Product, productFor } from "./complex-product.js";

/** Past this many squarings, rounding would show in the row sums. */
const SAFE_SQUARINGS = 16;

/**
 * exp(Q + diag(c)) for one generator Q and many complex vectors c, by a Taylor series and repeated squaring.
 * Complex arrays interleave real and imaginary parts.
 */
export class MatrixExponential {
  /** [n × n] complex: the last result, divided by exp(what `compute` returned). */
  value: Float64Array;
  private spare: Float64Array;
  /** [n × n] complex: A, the exponent less its largest real c, scaled down for the series. */
  private readonly exponent: Float64Array;
  /** [n] complex: A · 1, which is known exactly since Q · 1 = 0. */
  private readonly rowSums: Float64Array;
  /** [n] complex: the row sums of `value`, less 1. */
  private readonly excess: Float64Array;
  private readonly n: number;
  private readonly product: Product;

  /** @param generator [n × n] Q */
  constructor(private readonly generator: Float64Array) {
    this.n = Math.sqrt(generator.length) | 0;
    this.product = productFor(this.n);
    this.value = new Float64Array(2 * generator.length);
    this.spare = new Float64Array(2 * generator.length);
    this.exponent = new Float64Array(2 * generator.length);
    this.rowSums = new Float64Array(2 * this.n);
    this.excess = new Float64Array(2 * this.n);
  }

  /** Sets `value`, and returns the log of the factor that was taken out of it to keep it in range. */
  compute(c: Float64Array, accuracy = 1e-17): number {
    const { n, generator } = this;
    let shift = -Infinity;
    for (let s = 0; s < n; s++) shift = Math.max(shift, c[2 * s]);
    let norm = 0;
    for (let s = 0; s < n; s++) {
      norm = Math.max(norm, shift - c[2 * s] + Math.abs(c[2 * s + 1]) - 2 * generator[s * n + s]);
    }
    if (!Number.isFinite(norm)) return Number.NaN;

    let squarings = 0;
    let scale = 1;
    for (; norm * scale > 0.125; scale /= 2) squarings++;
    // The first term left out must be below the accuracy, less what the squarings will add to it.
    const size = norm * scale;
    let degree = 2;
    for (let term = (size * size * size) / 6; term > accuracy * scale; degree++) term *= size / (degree + 2);

    const stiff = squarings > SAFE_SQUARINGS;
    this.setExponent(c, shift, scale);
    this.series(degree, stiff);
    let logScale = 0;
    for (let i = 0; i < squarings; i++) {
      if (stiff && logScale === 0) this.holdRowSums();
      this.multiplyBy(this.value, 1, 0);
      logScale = 2 * logScale + (i >= 8 && i % 2 === 0 ? this.rescale() : 0);
    }
    return shift + logScale;
  }

  private setExponent(c: Float64Array, shift: number, scale: number): void {
    const { n, generator, exponent, rowSums } = this;
    for (let i = 0; i < generator.length; i++) exponent[2 * i] = generator[i] * scale;
    for (let s = 0, at = 0; s < n; s++, at += 2 * (n + 1)) {
      rowSums[2 * s] = (c[2 * s] - shift) * scale;
      rowSums[2 * s + 1] = c[2 * s + 1] * scale;
      exponent[at] += rowSums[2 * s];
      exponent[at + 1] = rowSums[2 * s + 1];
    }
  }

  /** Horner's rule: I + (I + (I + …) A / 2) A. */
  private series(degree: number, stiff: boolean): void {
    const { n, exponent, value } = this;
    for (let i = 0; i < value.length; i++) value[i] = exponent[i] / degree;
    for (let at = 0; at < value.length; at += 2 * (n + 1)) value[at] += 1;
    for (let k = degree - 1; k > 0; k--) {
      // This is (exp(A) − I) · 1, with nothing subtracted.
      if (stiff && k === 1) apply(this.value, this.rowSums, this.excess);
      this.multiplyBy(exponent, 1 / k, 1);
    }
  }

  /** value ← factor · value · matrix + identity · I */
  private multiplyBy(matrix: Float64Array, factor: number, identity: number): void {
    const { value, spare } = this;
    this.product(value, matrix, spare, factor, identity);
    this.value = spare;
    this.spare = value;
  }

  /**
   * Each squaring doubles the error in the row sums, so at λΔt = 1e12 it would reach 1e-4. Their small departure
   * from 1 can be followed accurately on its own. This resets each row to it, and doubles it for the next squaring.
   */
  private holdRowSums(): void {
    const { n, value, excess, spare } = this;
    for (let s = 0; s < n; s++) {
      if (Math.hypot(excess[2 * s], excess[2 * s + 1]) > 0.5) continue;
      let [re, im, largest] = [1 + excess[2 * s], excess[2 * s + 1], 2 * s * n];
      for (let at = 2 * s * n; at < 2 * (s + 1) * n; at += 2) {
        re -= value[at];
        im -= value[at + 1];
        if (Math.abs(value[at]) > Math.abs(value[largest])) largest = at;
      }
      value[largest] += re;
      value[largest + 1] += im;
    }
    apply(value, excess, spare);
    for (let i = 0; i < excess.length; i++) excess[i] += spare[i];
  }

  /** Scales `value` up if two more squarings might underflow it, and returns the log of what it took out. */
  private rescale(): number {
    const { value } = this;
    let largest = 0;
    for (let i = 0; i < value.length; i++) largest = Math.max(largest, Math.abs(value[i]));
    if (largest === 0 || (largest > 1e-30 && largest < 1e30)) return 0;
    for (let i = 0; i < value.length; i++) value[i] /= largest;
    return Math.log(largest);
  }
}

/** out = matrix · vector, all complex. */
function apply(matrix: Float64Array, vector: Float64Array, out: Float64Array): void {
  for (let s = 0, at = 0; s < vector.length; s += 2) {
    out[s] = 0;
    out[s + 1] = 0;
    for (let u = 0; u < vector.length; u += 2, at += 2) {
      out[s] += matrix[at] * vector[u] - matrix[at + 1] * vector[u + 1];
      out[s + 1] += matrix[at] * vector[u + 1] + matrix[at + 1] * vector[u];
    }
  }
}

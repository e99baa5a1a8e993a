/** Past this many squarings, rounding would show in the row sums. */
const SAFE_SQUARINGS = 16;

/**
 * exp(Q + diag(c)) for one generator Q and many complex vectors c, by a Taylor series and repeated squaring.
 * Complex arrays interleave real and imaginary parts. Written out, since a fit calls it millions of times.
 */
export class MatrixExponential {
  /** [n × n] complex: the last result, divided by exp(what `compute` returned). */
  value: Float64Array;
  private spare: Float64Array;
  /** [n] complex: c less its largest real part, scaled down for the series. */
  private readonly diagonal: Float64Array;
  /** [n] complex: the row sums of `value`, less 1. */
  private readonly excess: Float64Array;
  private readonly n: number;

  /** @param generator [n × n] Q, whose rows sum to 0 */
  constructor(private readonly generator: Float64Array) {
    this.n = Math.sqrt(generator.length) | 0;
    this.value = new Float64Array(2 * generator.length);
    this.spare = new Float64Array(2 * generator.length);
    this.diagonal = new Float64Array(2 * this.n);
    this.excess = new Float64Array(2 * this.n);
  }

  /** Sets `value`, and returns the log of the factor that was taken out of it to keep it in range. */
  compute(c: Float64Array, accuracy = 1e-17): number {
    const { n, generator, diagonal } = this;
    let shift = -Infinity;
    for (let s = 0; s < n; s++) shift = Math.max(shift, c[2 * s]);
    let norm = 0;
    for (let s = 0; s < n; s++) {
      norm = Math.max(norm, shift - c[2 * s] + Math.abs(c[2 * s + 1]) - 2 * generator[s * n + s]);
    }
    if (!Number.isFinite(norm)) return Number.NaN;

    const squarings = Math.max(0, Math.ceil(Math.log2(norm)) + 1);
    const scale = 2 ** -squarings;
    for (let s = 0; s < n; s++) {
      diagonal[2 * s] = (c[2 * s] - shift) * scale;
      diagonal[2 * s + 1] = c[2 * s + 1] * scale;
    }
    let degree = 1;
    for (let term = norm * scale; term > accuracy * scale; degree++) term *= (norm * scale) / (degree + 1);

    const stiff = squarings > SAFE_SQUARINGS;
    this.series(scale, degree, stiff);
    let logScale = 0;
    for (let i = 0; i < squarings; i++) {
      if (stiff && logScale === 0) this.holdRowSums();
      this.square();
      logScale = 2 * logScale + (i >= 5 ? this.rescale() : 0);
    }
    return shift + logScale;
  }

  /** Horner's rule: I + (I + (I + …) A / 2) A. A is real off its diagonal, which halves the work. */
  private series(scale: number, degree: number, stiff: boolean): void {
    const { n, generator, diagonal } = this;
    this.value.fill(0);
    for (let s = 0; s < n; s++) this.value[2 * (s * n + s)] = 1;
    for (let k = degree; k > 0; k--) {
      const { value, spare } = this;
      // A · 1 is the diagonal exactly, so this is (exp(A) − I) · 1 with nothing subtracted.
      if (stiff && k === 1) apply(value, diagonal, this.excess);
      const over = 1 / k;
      for (let s = 0, at = 0; s < n; s++) {
        const row = at;
        for (let u = 0; u < n; u++, at += 2) {
          let re = 0;
          let im = 0;
          for (let r = 0; r < n; r++) {
            const q = generator[r * n + u];
            re += value[row + 2 * r] * q;
            im += value[row + 2 * r + 1] * q;
          }
          re = re * scale + value[at] * diagonal[2 * u] - value[at + 1] * diagonal[2 * u + 1];
          im = im * scale + value[at] * diagonal[2 * u + 1] + value[at + 1] * diagonal[2 * u];
          spare[at] = re * over + (s === u ? 1 : 0);
          spare[at + 1] = im * over;
        }
      }
      this.value = spare;
      this.spare = value;
    }
  }

  private square(): void {
    const { n, value, spare } = this;
    for (let row = 0, at = 0; at < value.length; row = at) {
      for (let column = 0; column < 2 * n; column += 2, at += 2) {
        let re = 0;
        let im = 0;
        for (let a = row, b = column; b < value.length; a += 2, b += 2 * n) {
          re += value[a] * value[b] - value[a + 1] * value[b + 1];
          im += value[a] * value[b + 1] + value[a + 1] * value[b];
        }
        spare[at] = re;
        spare[at + 1] = im;
      }
    }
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

  /** Scales `value` up if a few more squarings would underflow it, and returns the log of what it took out. */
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

// The Fourier transform of H before the noise: exp(QΔt + diag(iωm − ω²d/2)), less its term with no switch. It needs
// double precision, for the tails. The two lanes are two neighbouring frequencies of one network.

import { ENTRIES_TOGETHER } from "../../positions/layout";
import { N, VECTOR } from "../lanes";
import { COMPLEX, im, minus, plus, put, re, times } from "./doubles";

/** The host fills these with doubles: [m × m] QΔt, [m] the steps from their centre, and [m] their extra variances. */
export const GENERATOR = memory.data(N * N * 8, 8);
export const STEPS = memory.data(N * 8, 8);
export const VARIANCES = memory.data(N * 8, 8);

/** At one frequency, the real parts of all entries come first, and then the imaginary parts. */
export const ENTRIES: i32 = ((N * N + ENTRIES_TOGETHER - 1) / ENTRIES_TOGETHER) * ENTRIES_TOGETHER;
export const FREQUENCY: i32 = 2 * ENTRIES * 8;

/** A matrix has m × m complex numbers, and then the m terms with no switch. */
const MATRIX: i32 = (N * N + N) * COMPLEX;
const NO_SWITCH: i32 = N * N * COMPLEX;
const MATRICES = memory.data(2 * MATRIX, 16);
/** The exponent, scaled down for the series: [m × m] its real parts, and [m] the imaginary parts of its diagonal. */
const REAL = memory.data(N * N * VECTOR, 16);
const IMAGINARY = memory.data(N * VECTOR, 16);
/** The series is cheapest, with its squarings, for an exponent of about this size. */
const SERIES_NORM: f64 = 0.5;

/**
 * Writes the transform at the first `count` multiples of `spacing`, and perhaps one more.
 *
 * @param variance the least noise that it will be given, which damps the errors at high frequencies
 */
export function transform(spacing: f64, count: i32, variance: f64, out: usize): void {
  for (let k = 0; k < count; k += 2) {
    const low = k * spacing;
    const high = low + spacing;
    let scale: f64 = 1;
    let squarings = 0;
    const norm = normAt(high);
    for (; norm * scale > SERIES_NORM; scale /= 2) squarings++;
    setExponent(f64x2(low, high), scale);

    let matrix = series(norm * scale, scale * 1e-16 * Math.exp((low * low * variance) / 2));
    for (let i = 0; i < squarings; i++) matrix = square(matrix);
    write(matrix, out + k * FREQUENCY);
  }
}

function normAt(omega: f64): f64 {
  let norm: f64 = 0;
  for (let s = 0; s < N; s++) {
    const own = omega * (abs(load<f64>(STEPS + 8 * s)) + (omega * load<f64>(VARIANCES + 8 * s)) / 2);
    norm = max(norm, own - 2 * load<f64>(GENERATOR + 8 * s * (N + 1)));
  }
  return norm;
}

function setExponent(omega: v128, scale: f64): void {
  const scaled = times(omega, f64x2.splat(scale));
  const damping = times(scaled, times(omega, f64x2.splat(0.5)));
  for (let i = 0; i < N * N; i++) v128.store(REAL + i * VECTOR, f64x2.splat(scale * load<f64>(GENERATOR + 8 * i)));
  for (let s = 0; s < N; s++) {
    const diagonal = REAL + s * (N + 1) * VECTOR;
    v128.store(diagonal, minus(v128.load(diagonal), times(damping, v128.load64_splat(VARIANCES + 8 * s))));
    v128.store(IMAGINARY + s * VECTOR, times(scaled, v128.load64_splat(STEPS + 8 * s)));
  }
}

/** The Taylor series, by Horner's rule. Returns the address of the result. */
function series(norm: f64, accuracy: f64): usize {
  let degree = 2;
  let factorial: f64 = 2;
  for (let power = norm * norm * norm; power > accuracy * factorial * (degree + 1); power *= norm)
    factorial *= ++degree;

  let matrix = MATRICES;
  for (let i = 0; i < MATRIX; i += VECTOR) v128.store(matrix + i, f64x2.splat(0));
  addToDiagonal(matrix, 1 / factorial);
  for (; degree > 0; degree--) {
    matrix = timesExponent(matrix);
    factorial /= degree;
    addToDiagonal(matrix, 1 / factorial);
  }
  return matrix;
}

function addToDiagonal(matrix: usize, value: f64): void {
  for (let s = 0; s < N; s++) {
    const diagonal = matrix + s * (N + 1) * COMPLEX;
    const noSwitch = matrix + NO_SWITCH + s * COMPLEX;
    v128.store(diagonal, plus(re(diagonal), f64x2.splat(value)));
    v128.store(noSwitch, plus(re(noSwitch), f64x2.splat(value)));
  }
}

function timesExponent(matrix: usize): usize {
  const out = other(matrix);
  for (let s = 0; s < N; s++) {
    const turn = v128.load(IMAGINARY + s * VECTOR);
    for (let u = 0; u < N; u++) {
      const own = matrix + (s * N + u) * COMPLEX;
      let real = f64x2.neg(times(turn, im(own)));
      let imaginary = times(turn, re(own));
      for (let r = 0; r < N; r++) {
        const factor = v128.load(REAL + (s * N + r) * VECTOR);
        real = plus(real, times(factor, re(matrix + (r * N + u) * COMPLEX)));
        imaginary = plus(imaginary, times(factor, im(matrix + (r * N + u) * COMPLEX)));
      }
      put(out + (s * N + u) * COMPLEX, real, imaginary);
    }
    const noSwitch = NO_SWITCH + s * COMPLEX;
    putProduct(out + noSwitch, matrix + noSwitch, v128.load(REAL + s * (N + 1) * VECTOR), turn);
  }
  return out;
}

function square(matrix: usize): usize {
  const out = other(matrix);
  for (let s = 0; s < N; s++) {
    for (let u = 0; u < N; u++) {
      let real = f64x2.splat(0);
      let imaginary = f64x2.splat(0);
      for (let r = 0; r < N; r++) {
        const a = matrix + (s * N + r) * COMPLEX;
        const b = matrix + (r * N + u) * COMPLEX;
        real = plus(real, minus(times(re(a), re(b)), times(im(a), im(b))));
        imaginary = plus(imaginary, plus(times(re(a), im(b)), times(im(a), re(b))));
      }
      put(out + (s * N + u) * COMPLEX, real, imaginary);
    }
    const noSwitch = NO_SWITCH + s * COMPLEX;
    putProduct(out + noSwitch, matrix + noSwitch, re(matrix + noSwitch), im(matrix + noSwitch));
  }
  return out;
}

function write(matrix: usize, out: usize): void {
  for (let s = 0; s < N; s++) {
    const diagonal = matrix + s * (N + 1) * COMPLEX;
    const noSwitch = matrix + NO_SWITCH + s * COMPLEX;
    put(diagonal, minus(re(diagonal), re(noSwitch)), minus(im(diagonal), im(noSwitch)));
  }
  for (let i = 0; i < ENTRIES; i++) {
    part(out + 8 * i, i < N * N ? re(matrix + i * COMPLEX) : f64x2.splat(0));
    part(out + 8 * (ENTRIES + i), i < N * N ? im(matrix + i * COMPLEX) : f64x2.splat(0));
  }
}

/** Sends each lane to its own frequency. */
function part(at: usize, lanes: v128): void {
  v128.store64_lane(at, lanes, 0);
  v128.store64_lane(at + FREQUENCY, lanes, 1);
}

function other(matrix: usize): usize {
  return 2 * MATRICES + MATRIX - matrix;
}

function putProduct(out: usize, z: usize, real: v128, imaginary: v128): void {
  put(out, minus(times(re(z), real), times(im(z), imaginary)), plus(times(re(z), imaginary), times(im(z), real)));
}

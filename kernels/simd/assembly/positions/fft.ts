import { COMPLEX, im, minus, plus, put, re, times } from "./doubles";

/**
 * out_j = Σ_k in_k · exp(−2πi jk / size), in place, from input in bit-reversed order. Two stages of the radix-2
 * algorithm are done at a time, which halves the traffic to memory.
 *
 * @param twiddles [size] pairs of doubles: at h + j, exp(−iπj/h) for each power of two h
 */
export function fourierTransform(values: usize, size: i32, twiddles: usize): void {
  const end = values + size * COMPLEX;
  let half = 1;
  if (ctz(size) & 1) {
    for (let a = values, b = a + COMPLEX; a < end; a += 2 * COMPLEX, b += 2 * COMPLEX) {
      const real = re(b);
      const imaginary = im(b);
      put(b, minus(re(a), real), minus(im(a), imaginary));
      put(a, plus(re(a), real), plus(im(a), imaginary));
    }
    half = 2;
  }
  for (; half < size; half *= 4) {
    const gap = half * COMPLEX;
    for (let j = 0; j < half; j++) {
      const inner = twiddles + 16 * (half + j);
      const outer = twiddles + 16 * (2 * half + j);
      for (let a = values + j * COMPLEX; a < end; a += 4 * gap) butterfly(a, gap, inner, outer);
    }
  }
}

function butterfly(a: usize, gap: i32, inner: usize, outer: usize): void {
  const b = a + gap;
  const c = b + gap;
  const d = c + gap;
  const realB = turnedReal(re(b), im(b), inner);
  const imaginaryB = turnedImaginary(re(b), im(b), inner);
  const realD = turnedReal(re(d), im(d), inner);
  const imaginaryD = turnedImaginary(re(d), im(d), inner);
  const realSum = plus(re(c), realD);
  const imaginarySum = plus(im(c), imaginaryD);
  const realGap = minus(re(c), realD);
  const imaginaryGap = minus(im(c), imaginaryD);
  const realA = re(a);
  const imaginaryA = im(a);
  // biome-ignore format: one line a complex number
  combine(
    a, c, plus(realA, realB), plus(imaginaryA, imaginaryB),
    turnedReal(realSum, imaginarySum, outer), turnedImaginary(realSum, imaginarySum, outer),
  );
  // The second pair's twiddle is −i times the first's.
  // biome-ignore format: one line a complex number
  combine(
    b, d, minus(realA, realB), minus(imaginaryA, imaginaryB),
    turnedImaginary(realGap, imaginaryGap, outer), f64x2.neg(turnedReal(realGap, imaginaryGap, outer)),
  );
}

/** Writes x + y to `sum`, and x − y to `difference`. */
function combine(sum: usize, difference: usize, realX: v128, imaginaryX: v128, realY: v128, imaginaryY: v128): void {
  put(sum, plus(realX, realY), plus(imaginaryX, imaginaryY));
  put(difference, minus(realX, realY), minus(imaginaryX, imaginaryY));
}

function turnedReal(real: v128, imaginary: v128, twiddle: usize): v128 {
  return minus(times(real, v128.load64_splat(twiddle)), times(imaginary, v128.load64_splat(twiddle, 8)));
}

function turnedImaginary(real: v128, imaginary: v128, twiddle: usize): v128 {
  return plus(times(imaginary, v128.load64_splat(twiddle)), times(real, v128.load64_splat(twiddle, 8)));
}

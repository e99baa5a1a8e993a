// A table of H at one σ: the coefficients of a cubic B-spline, from the transform by an FFT. One FFT makes four
// entries, since it has two lanes, and each entry is real.

import { ENTRIES_TOGETHER } from "../../positions/layout";
import { COMPLEX, im, minus, plus, put, re, times } from "./doubles";
import { fourierTransform } from "./fft";
import { ENTRIES, FREQUENCY } from "./transform";

/**
 * Writes a row of `nodes` floats for each entry. The middle node is at the steps' centre.
 *
 * @param damping the noise's variance, times half the square of the frequencies' spacing
 * @param height what the sum over frequencies is multiplied by
 * @param work room for `nodes` complex numbers, and `count` doubles
 * @param twiddles [nodes] pairs of doubles: at h + j, exp(−iπj/h) for each power of two h
 */
// biome-ignore format: one line a kind of argument
export function tabulate(
  spectrum: usize, count: i32, damping: f64, height: f64,
  nodes: i32, work: usize, twiddles: usize, table: usize, row: usize,
): void {
  const gains = work + nodes * COMPLEX;
  writeGains(count, damping, height, nodes, gains);
  for (let entry = 0; entry < ENTRIES; entry += ENTRIES_TOGETHER) {
    memory.fill(work, 0, nodes * COMPLEX);
    place(spectrum + 8 * entry, gains, count, nodes, work);
    fourierTransform(work, nodes, twiddles);
    writeRows(work, nodes, table + entry * row, row);
  }
}

function writeGains(count: i32, damping: f64, height: f64, nodes: i32, gains: usize): void {
  // The Gaussian, by its ratios. Their sign alternates, which moves the centre from the first node to the middle.
  let gaussian = height;
  let ratio = -Math.exp(-damping);
  const change = ratio * ratio;
  for (let k = 0; k < count; k++, gaussian *= ratio, ratio *= change) {
    // Dividing by the spline's own transform, sinc⁴, makes the spline through the table H itself.
    const x = (Math.PI * k) / nodes;
    const x2 = x * x;
    const sinc = 1 - x2 * (1.0 / 6 - x2 * (1.0 / 120 - x2 * (1.0 / 5040 - x2 * (1.0 / 362880))));
    store<f64>(gains + 8 * k, gaussian / (sinc * sinc * sinc * sinc));
  }
}

/** Puts a + ib, for two pairs of entries a and b, at each frequency and its negative, in bit-reversed order. */
function place(entries: usize, gains: usize, count: i32, nodes: i32, work: usize): void {
  const unused = clz(nodes) + 1;
  for (let k = 0, at = entries; k < count; k++, at += FREQUENCY) {
    const gain = v128.load64_splat(gains + 8 * k);
    const realA = times(gain, v128.load(at));
    const realB = times(gain, v128.load(at + 16));
    const imaginaryA = times(gain, v128.load(at + 8 * ENTRIES));
    const imaginaryB = times(gain, v128.load(at + 8 * ENTRIES + 16));
    put(work + (reverseBits(k) >>> unused) * COMPLEX, minus(realA, imaginaryB), plus(realB, imaginaryA));
    put(work + (reverseBits(nodes - k) >>> unused) * COMPLEX, plus(realA, imaginaryB), minus(realB, imaginaryA));
  }
}

function reverseBits(value: u32): u32 {
  let bits = bswap<u32>(value);
  bits = ((bits & 0x0f0f0f0f) << 4) | ((bits >>> 4) & 0x0f0f0f0f);
  bits = ((bits & 0x33333333) << 2) | ((bits >>> 2) & 0x33333333);
  return ((bits & 0x55555555) << 1) | ((bits >>> 1) & 0x55555555);
}

function writeRows(work: usize, nodes: i32, first: usize, row: usize): void {
  for (let j = 0, z = work; j < nodes; j += 2, z += 2 * COMPLEX) {
    writePairs(first + 4 * j, row, re(z), re(z + COMPLEX));
    writePairs(first + 4 * j + 2 * row, row, im(z), im(z + COMPLEX));
  }
}

/** Two neighbouring nodes of two rows. */
function writePairs(at: usize, row: usize, node: v128, next: v128): void {
  const floats = f32x4.shuffle(f32x4.demote_f64x2_zero(node), f32x4.demote_f64x2_zero(next), 0, 4, 1, 5);
  v128.store64_lane(at, floats, 0);
  v128.store64_lane(at + row, floats, 1);
}

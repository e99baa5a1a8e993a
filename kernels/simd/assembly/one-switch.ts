// Rows of the one-switch G, from its closed form. docs/likelihoods.md has the formulas, with the same names.

import * as at from "../../single/layout";
import { POINT_SIZE } from "../records";
import { add, all, choose, div, mul, N, ofPair, ofState, ROW, SETS, sub, VECTOR } from "./lanes";
import { erfcx, exp } from "./special";

/** Rows made together, so that what passes between the steps stays in the nearest cache. */
const CHUNK: i32 = 64;
/** [n × CHUNK] d_s = x − m_s, and g_s = exp(logScale − d_s²). */
const DISTANCES = memory.data(N * CHUNK * VECTOR, 16);
const GAUSSIANS = memory.data(N * CHUNK * VECTOR, 16);
/** [CHUNK] The terms T of the pair in hand. */
const END_A = memory.data(CHUNK * VECTOR, 16);
const END_B = memory.data(CHUNK * VECTOR, 16);
const NEGLIGIBLE = memory.data<f32>([16]);

/**
 * Writes G, against the noise's peak, at `count` points.
 *
 * @param logScales [count] gets the log of a factor that each row was multiplied by, to keep a far increment in range
 * @param sharpening a variance to take out of the noise. Such rows are to be interpolated, so none is scaled.
 */
export function tabulate(points: usize, count: i32, rows: usize, logScales: usize, sharpening: f32): void {
  const twoSigma = mul(all(2), v128.load(SETS + at.SIGMA * VECTOR));
  const scale = div(all(1), f32x4.sqrt(sub(mul(twoSigma, twoSigma), all(2 * sharpening))));
  const height = mul(twoSigma, scale);

  for (let first = 0; first < count; first += CHUNK) {
    const size = min(CHUNK, count - first) * VECTOR;
    const chunkRows = rows + first * ROW;
    const chunkScales = logScales + first * VECTOR;
    for (let s = 0; s < N; s++) measure(s, points + first * POINT_SIZE, size, scale);
    if (sharpening === 0) writeScales(size, chunkScales);
    else memory.fill(chunkScales, 0, size);
    for (let s = 0; s < N; s++) stay(s, size, chunkRows, chunkScales, height);
    for (let a = 0, pair = 0; a < N; a++) {
      for (let b = a + 1; b < N; b++, pair++) change(a, b, pair, size, chunkRows, chunkScales, scale, height);
    }
  }
}

function measure(s: i32, points: usize, size: i32, scale: v128): void {
  const step = ofState(s, at.STEP);
  const rest = ofState(s, at.STEP_REST);
  for (let i = 0, point = points; i < size; i += VECTOR, point += POINT_SIZE) {
    const distance = add(sub(v128.load32_splat(point), step), sub(v128.load32_splat(point, 4), rest));
    v128.store(DISTANCES + s * CHUNK * VECTOR + i, mul(distance, scale));
  }
}

/** The squared distance beyond the outermost step, or 0 between the steps. */
function writeScales(size: i32, logScales: usize): void {
  const zero = all(0);
  for (let i = 0; i < size; i += VECTOR) {
    let least = v128.load(DISTANCES + i);
    let most = least;
    for (let s = 1; s < N; s++) {
      const d = v128.load(DISTANCES + s * CHUNK * VECTOR + i);
      least = f32x4.pmin(least, d);
      most = f32x4.pmax(most, d);
    }
    const beyond = add(f32x4.pmax(least, zero), f32x4.pmin(most, zero));
    v128.store(logScales + i, mul(beyond, beyond));
  }
}

/** G_ss */
function stay(s: i32, size: i32, rows: usize, logScales: usize, height: v128): void {
  const weight = mul(height, ofState(s, at.STAY));
  const own = s * CHUNK * VECTOR;
  for (let i = 0, entry = rows + s * (N + 1) * VECTOR; i < size; i += VECTOR, entry += ROW) {
    const d = v128.load(DISTANCES + own + i);
    const g = exp(sub(v128.load(logScales + i), mul(d, d)));
    v128.store(GAUSSIANS + own + i, g);
    v128.store(entry, mul(weight, g));
  }
}

/** G_ab and G_ba. Distances are flipped in the lanes where that is needed to make b the faster state. */
function change(a: i32, b: i32, pair: i32, size: i32, rows: usize, logScales: usize, scale: v128, height: v128): void {
  const forth = mul(height, ofPair(pair, at.FORTH));
  const back = mul(height, ofPair(pair, at.BACK));
  const ab = (a * N + b) * VECTOR;
  const ba = (b * N + a) * VECTOR;
  const zero = all(0);
  if (!v128.any_true(v128.or(forth, back))) {
    for (let i = 0, row = rows; i < size; i += VECTOR, row += ROW) {
      v128.store(row + ab, zero);
      v128.store(row + ba, zero);
    }
    return;
  }

  const flip = v128.and(ofPair(pair, at.GAP), i32x4.splat(i32.MIN_VALUE));
  const w = f32x4.pmax(mul(f32x4.abs(ofPair(pair, at.GAP)), scale), all(1e-9));
  const slope = ofPair(pair, at.SLOPE);
  const halfKappa = div(slope, add(w, w));
  const factor = div(all(<f32>(Math.sqrt(Math.PI) / 2)), w);
  const weightA = mul(factor, ofPair(pair, at.WEIGHT_A));
  const weightB = mul(factor, ofPair(pair, at.WEIGHT_B));
  // The middle term is measured from the end with more weight, where no large exponents cancel.
  const fromB = f32x4.gt(slope, zero);
  const weightMiddle = mul(all(2), f32x4.pmax(weightA, weightB));
  const close = f32x4.lt(w, all(0.25));
  const anyClose = v128.any_true(close);

  // Each T takes the sign of its z, and the middle term counts only where the signs differ: the formula's three cases.
  writeEnd(a, zero, w, size, flip, halfKappa, weightA, END_A);
  writeEnd(b, f32x4.neg(w), zero, size, flip, halfKappa, weightB, END_B);
  for (let i = 0, row = rows; i < size; i += VECTOR, row += ROW) {
    const dA = distance(a, i, flip);
    const dB = distance(b, i, flip);
    const between = i32x4.shr_s(v128.andnot(add(dB, halfKappa), add(dA, halfKappa)), 31);
    let f = sub(v128.load(END_B + i), v128.load(END_A + i));
    if (v128.any_true(between)) {
      const dHeavy = choose(fromB, dB, dA);
      const middle = exp(add(v128.load(logScales + i), mul(halfKappa, add(add(dHeavy, dHeavy), halfKappa))));
      f = add(f, v128.and(mul(weightMiddle, middle), between));
    }
    if (anyClose) f = seriesWhereClose(f, pair, close, w, mul(add(dA, dB), all(0.5)), v128.load(logScales + i));
    v128.store(row + ab, mul(forth, f));
    v128.store(row + ba, mul(back, f));
  }
}

function distance(s: i32, i: i32, flip: v128): v128 {
  return v128.xor(v128.load(DISTANCES + s * CHUNK * VECTOR + i), flip);
}

/**
 * ±T_s, with the sign of z_s. About half the time it is below e⁻¹⁶ of the other terms, and is left out. The points
 * ascend, so that branch is easy to predict; each lane still decides for itself, so none depends on its neighbours.
 *
 * @param low with `high`, the stretch between the two steps, measured from s's
 */
function writeEnd(
  s: i32,
  low: v128,
  high: v128,
  size: i32,
  flip: v128,
  halfKappa: v128,
  weight: v128,
  out: usize,
): void {
  for (let i = 0; i < size; i += VECTOR) {
    const z = add(distance(s, i, flip), halfKappa);
    // The integrand peaks this far from s's end: at that end, at the other, or between. There it is e^rise higher.
    const peak = f32x4.pmin(f32x4.pmax(z, low), high);
    const rise = mul(peak, sub(add(z, z), peak));
    const counts = f32x4.le(rise, v128.load32_splat(NEGLIGIBLE));
    let term = counts;
    if (v128.any_true(counts)) {
      const g = v128.load(GAUSSIANS + s * CHUNK * VECTOR + i);
      term = v128.and(counts, mul(v128.xor(mul(weight, g), v128.xor(z, f32x4.abs(z))), erfcx(z)));
    }
    v128.store(out + i, term);
  }
}

/**
 * Replaces f where its terms cancel: close steps, and an integrand that is nearly level. About the middle of the
 * frame it is ρ(½) exp(−d²) ∫ cosh(βs) exp(−w²s²) ds over |s| < ½, and a few terms of the series suffice.
 */
function seriesWhereClose(f: v128, pair: i32, close: v128, w: v128, d: v128, logScale: v128): v128 {
  const beta = add(ofPair(pair, at.SLOPE), mul(add(d, d), w));
  const b2 = mul(beta, beta);
  const w2 = mul(w, w);
  const first = add(all(1), mul(w2, sub(mul(w2, all(1.0 / 160)), all(1.0 / 12))));
  const second = add(all(1.0 / 24), mul(w2, sub(mul(w2, all(1.0 / 1792)), all(1.0 / 160))));
  const third = add(sub(all(1.0 / 1920), mul(w2, all(1.0 / 10752))), mul(b2, all(1.0 / 322560)));
  const weight = mul(f32x4.sqrt(ofPair(pair, at.WEIGHT_A)), f32x4.sqrt(ofPair(pair, at.WEIGHT_B)));
  const series = mul(mul(weight, exp(sub(logScale, mul(d, d)))), add(first, mul(b2, add(second, mul(b2, third)))));
  return choose(v128.and(close, f32x4.lt(b2, all(1))), series, f);
}

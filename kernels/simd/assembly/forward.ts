// The forward pass, α ← α · G, over a table of any choice of G. It takes no logarithm: α is rescaled by a power of
// two at every other step, and the exponents are counted.
//
// α lives in eight variables, not an array, so that it stays in registers. Tests of N are settled at compile time.

import { START } from "../../single/layout";
import {
  DIRECT,
  RESCALE,
  RESTART,
  RISK,
  STENCIL_FACTOR,
  STENCIL_FLAGS,
  STENCIL_FREE,
  STENCIL_ROW,
  STENCIL_SIZE,
  TOTAL,
} from "../records";
import { accumulate, add, all, computeNow, mul, N, ofState, ROW, VECTOR } from "./lanes";
import { log } from "./special";
import { clearTally, noteLossGrowth, TALLY } from "./tally";

/** α sums to about 2^HEADROOM, so that its smallest parts times G's are still normal floats. */
const HEADROOM: i32 = 60;
const LEVEL: i32 = 127 + HEADROOM;

/** α, and the halvings by which a loss can have grown so far, between blocks. */
const ALPHA = memory.data(8 * VECTOR, 16);
const GROWTH = memory.data(VECTOR, 16);
/** [n] What to add to α before each rescaling: nothing, or the most that the table can have lost. */
const MOST_LOST = memory.data(8 * VECTOR, 16);
const INVERSE = memory.data<i32>([LEVEL + 127]);
const LEVELS = memory.data<i32>([LEVEL]);
const HARMLESS_GROWTH = memory.data(4, 4);
let addingBack = false;

/**
 * @param harmlessGrowth the halvings by which a loss may grow and still be harmless
 * @param lossBits if not 0, the pass adds back all that the table can have lost, and so gives an upper bound
 */
export function begin(harmlessGrowth: i32, lossBits: i32): void {
  clearTally();
  store<i32>(HARMLESS_GROWTH, harmlessGrowth);
  addingBack = lossBits > 0;
  v128.store(GROWTH, i32x4.splat(0));
  for (let s = 0; s < N; s++) {
    const entered = f32x4.gt(ofState(s, START), all(0));
    v128.store(ALPHA + s * VECTOR, s === 0 ? i32x4.splat(LEVEL << 23) : all(0));
    v128.store(MOST_LOST + s * VECTOR, v128.and(entered, i32x4.splat((LEVEL - lossBits) << 23)));
  }
}

/** Adds what is left in α to the tally. */
export function finish(): void {
  let sum = v128.load(ALPHA);
  for (let s = 1; s < N; s++) sum = add(sum, v128.load(ALPHA + s * VECTOR));
  const mantissa = mul(sum, i32x4.splat((127 - HEADROOM) << 23));
  // `log` reads bits, and would turn a NaN into a number. This sum keeps it one.
  accumulate(TALLY + TOTAL, add(log(mantissa), mul(mantissa, all(0))), 1);
}

/** Moves α over `count` increments. The counters hold 32 bits, so `count` is at most 65,536. */
export function advance(stencils: usize, count: i32, table: usize): void {
  let a0 = v128.load(ALPHA);
  let a1 = v128.load(ALPHA + VECTOR);
  let a2 = v128.load(ALPHA + 2 * VECTOR);
  let a3 = v128.load(ALPHA + 3 * VECTOR);
  let a4 = v128.load(ALPHA + 4 * VECTOR);
  let a5 = v128.load(ALPHA + 5 * VECTOR);
  let a6 = v128.load(ALPHA + 6 * VECTOR);
  let a7 = v128.load(ALPHA + 7 * VECTOR);
  let growth = v128.load(GROWTH);
  let lossGrowth = i32x4.splat(0);
  let risk = i32x4.splat(0);
  let exponents = i32x4.splat(0);

  const end = stencils + count * STENCIL_SIZE;
  for (let stencil = stencils; stencil < end; stencil += STENCIL_SIZE) {
    const row = table + load<i32>(stencil, STENCIL_ROW);
    const flags = <i32>load<u16>(stencil, STENCIL_FLAGS);
    if (flags & RESTART) {
      const mass = total(a0, a1, a2, a3, a4, a5, a6, a7);
      a0 = restart(0, mass);
      a1 = restart(1, mass);
      a2 = restart(2, mass);
      a3 = restart(3, mass);
      a4 = restart(4, mass);
      a5 = restart(5, mass);
      a6 = restart(6, mass);
      a7 = restart(7, mass);
    }

    const w0 = v128.load32_splat(stencil);
    const w2 = v128.load32_splat(stencil, 4);
    const w3 = v128.load32_splat(stencil, 8);
    // Written twice so that each is compiled for its own way of reading G.
    let b0: v128, b1: v128, b2: v128, b3: v128, b4: v128, b5: v128, b6: v128, b7: v128;
    if (flags & DIRECT) {
      b0 = column(0, row, false, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b1 = column(1, row, false, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b2 = column(2, row, false, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b3 = column(3, row, false, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b4 = column(4, row, false, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b5 = column(5, row, false, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b6 = column(6, row, false, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b7 = column(7, row, false, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
    } else {
      b0 = column(0, row, true, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b1 = column(1, row, true, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b2 = column(2, row, true, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b3 = column(3, row, true, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b4 = column(4, row, true, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b5 = column(5, row, true, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b6 = column(6, row, true, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
      b7 = column(7, row, true, w0, w2, w3, a0, a1, a2, a3, a4, a5, a6, a7);
    }

    a0 = b0;
    a1 = b1;
    a2 = b2;
    a3 = b3;
    a4 = b4;
    a5 = b5;
    a6 = b6;
    a7 = b7;
    if (!(flags & RESCALE)) continue;

    const factor = v128.load32_splat(stencil, STENCIL_FACTOR);
    a0 = mul(a0, factor);
    a1 = mul(a1, factor);
    a2 = mul(a2, factor);
    a3 = mul(a3, factor);
    a4 = mul(a4, factor);
    a5 = mul(a5, factor);
    a6 = mul(a6, factor);
    a7 = mul(a7, factor);
    if (addingBack) {
      a0 = addBack(0, a0);
      a1 = addBack(1, a1);
      a2 = addBack(2, a2);
      a3 = addBack(3, a3);
      a4 = addBack(4, a4);
      a5 = addBack(5, a5);
      a6 = addBack(6, a6);
      a7 = addBack(7, a7);
    }
    const least = i32x4.shr_u(smallest(a0, a1, a2, a3, a4, a5, a6, a7), 23);
    const exponent = i32x4.shr_u(total(a0, a1, a2, a3, a4, a5, a6, a7), 23);
    const rescale = i32x4.shl(i32x4.sub(v128.load32_splat(INVERSE), exponent), 23);
    a0 = mul(a0, rescale);
    a1 = mul(a1, rescale);
    a2 = mul(a2, rescale);
    a3 = mul(a3, rescale);
    a4 = mul(a4, rescale);
    a5 = mul(a5, rescale);
    a6 = mul(a6, rescale);
    a7 = mul(a7, rescale);
    const level = v128.load32_splat(LEVELS);
    exponents = i32x4.add(exponents, i32x4.sub(exponent, level));

    // What guard.ts needs. The 16-bit operations stop at 0, and square, in one instruction each.
    const surprise = i16x8.sub_sat_u(level, exponent);
    const excess = i16x8.sub_sat_u(surprise, v128.load16_splat(stencil, STENCIL_FREE));
    risk = i32x4.add(risk, i32x4.dot_i16x8_s(excess, excess));
    // A loss grows by at most each surprise. Once it is small beside every part of α, it can never gain on any.
    const exposed = i32x4.gt_s(i32x4.add(growth, i32x4.sub(level, least)), v128.load32_splat(HARMLESS_GROWTH));
    growth = v128.and(i32x4.add(growth, surprise), exposed);
    lossGrowth = i32x4.max_s(lossGrowth, growth);
  }

  v128.store(ALPHA, a0);
  if (N > 1) v128.store(ALPHA + VECTOR, a1);
  if (N > 2) v128.store(ALPHA + 2 * VECTOR, a2);
  if (N > 3) v128.store(ALPHA + 3 * VECTOR, a3);
  if (N > 4) v128.store(ALPHA + 4 * VECTOR, a4);
  if (N > 5) v128.store(ALPHA + 5 * VECTOR, a5);
  if (N > 6) v128.store(ALPHA + 6 * VECTOR, a6);
  if (N > 7) v128.store(ALPHA + 7 * VECTOR, a7);
  v128.store(GROWTH, growth);
  accumulate(TALLY + TOTAL, f32x4.convert_i32x4_s(exponents), Math.LN2);
  accumulate(TALLY + RISK, f32x4.convert_i32x4_s(risk), 1);
  noteLossGrowth(f32x4.convert_i32x4_s(lossGrowth));
}

/** A new track starts from π, and carries on the mass of those before it. */
function restart(s: i32, mass: v128): v128 {
  return s < N ? mul(mass, ofState(s, START)) : mass;
}

function addBack(s: i32, part: v128): v128 {
  return s < N ? add(part, v128.load(MOST_LOST + s * VECTOR)) : part;
}

function smallest(x0: v128, x1: v128, x2: v128, x3: v128, x4: v128, x5: v128, x6: v128, x7: v128): v128 {
  let least = x0;
  if (N > 1) least = f32x4.pmin(least, x1);
  if (N > 2) least = f32x4.pmin(least, x2);
  if (N > 3) least = f32x4.pmin(least, x3);
  if (N > 4) least = f32x4.pmin(least, x4);
  if (N > 5) least = f32x4.pmin(least, x5);
  if (N > 6) least = f32x4.pmin(least, x6);
  if (N > 7) least = f32x4.pmin(least, x7);
  return f32x4.abs(least);
}

function total(x0: v128, x1: v128, x2: v128, x3: v128, x4: v128, x5: v128, x6: v128, x7: v128): v128 {
  let sum = x0;
  if (N > 1) sum = add(sum, x1);
  if (N > 2) sum = add(sum, x2);
  if (N > 3) sum = add(sum, x3);
  if (N > 4) sum = add(sum, x4);
  if (N > 5) sum = add(sum, x5);
  if (N > 6) sum = add(sum, x6);
  if (N > 7) sum = add(sum, x7);
  return sum;
}

/** Σ_s α_s G_su */
// biome-ignore format: the weights and α are each one argument in several parts
function column(
  u: i32, row: usize, spline: bool, w0: v128, w2: v128, w3: v128,
  a0: v128, a1: v128, a2: v128, a3: v128, a4: v128, a5: v128, a6: v128, a7: v128,
): v128 {
  if (u >= N) return a0;
  let sum = computeNow(mul(a0, entry(0, u, row, spline, w0, w2, w3)), spline);
  if (N > 1) sum = computeNow(add(sum, mul(a1, entry(1, u, row, spline, w0, w2, w3))), spline);
  if (N > 2) sum = computeNow(add(sum, mul(a2, entry(2, u, row, spline, w0, w2, w3))), spline);
  if (N > 3) sum = computeNow(add(sum, mul(a3, entry(3, u, row, spline, w0, w2, w3))), spline);
  if (N > 4) sum = computeNow(add(sum, mul(a4, entry(4, u, row, spline, w0, w2, w3))), spline);
  if (N > 5) sum = computeNow(add(sum, mul(a5, entry(5, u, row, spline, w0, w2, w3))), spline);
  if (N > 6) sum = computeNow(add(sum, mul(a6, entry(6, u, row, spline, w0, w2, w3))), spline);
  if (N > 7) sum = computeNow(add(sum, mul(a7, entry(7, u, row, spline, w0, w2, w3))), spline);
  return sum;
}

/** G_su, from one row or from a spline through four. */
function entry(s: i32, u: i32, row: usize, spline: bool, w0: v128, w2: v128, w3: v128): v128 {
  const offset = (s * N + u) * VECTOR;
  if (!spline) return v128.load(row + offset);
  const early = add(mul(w0, v128.load(row + offset)), v128.load(row + (offset + ROW)));
  const late = add(mul(w2, v128.load(row + (offset + 2 * ROW))), mul(w3, v128.load(row + (offset + 3 * ROW))));
  return add(early, late);
}

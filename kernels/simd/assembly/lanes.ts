// Arithmetic on four lanes of single precision. Each lane is one parameter set, and no operation mixes lanes.

import { HEADER_SIZE, PAIR_SIZE, STATE_SIZE } from "../../single/layout";

/** The number of states. The build makes one module for each, so that loops over states have a known length. */
export const N: i32 = STATES;
export const VECTOR: i32 = 16;
/** Bytes in one row of a table: G, [n × n]. */
export const ROW: i32 = N * N * VECTOR;

/** The four parameter sets, laid out as layout.ts says. */
export const SETS = memory.data((HEADER_SIZE + N * STATE_SIZE + ((N * (N - 1)) / 2) * PAIR_SIZE) * VECTOR, 16);

export function ofState(state: i32, field: i32): v128 {
  return v128.load(SETS + (HEADER_SIZE + state * STATE_SIZE + field) * VECTOR);
}

export function ofPair(pair: i32, field: i32): v128 {
  return v128.load(SETS + (HEADER_SIZE + N * STATE_SIZE + pair * PAIR_SIZE + field) * VECTOR);
}

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

/** Four lanes of the number at `address`. V8 builds a vector constant afresh at each use, in four instructions. */
export function constant(address: usize): v128 {
  return v128.load32_splat(address);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function choose(mask: v128, ifSet: v128, ifClear: v128): v128 {
  return v128.bitselect(ifSet, ifClear, mask);
}

/** Adds `factor` times each lane to the four doubles at `sums`. Long sums would lose digits in single precision. */
export function accumulate(sums: usize, lanes: v128, factor: f64): void {
  const low = f64x2.promote_low_f32x4(lanes);
  const high = f64x2.promote_low_f32x4(f32x4.shuffle(lanes, lanes, 2, 3, 2, 3));
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.mul(low, f64x2.splat(factor))));
  v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.mul(high, f64x2.splat(factor))), 16);
}

const SINK = memory.data(VECTOR, 16);

/**
 * Returns `value`, and makes V8 work it out here. V8 issues loads in order but puts arithmetic off until it is
 * needed, so a long run of loads spills every register. A store is what it cannot put off.
 */
export function computeNow(value: v128, needed: bool): v128 {
  if (needed) v128.store(SINK, value);
  return value;
}

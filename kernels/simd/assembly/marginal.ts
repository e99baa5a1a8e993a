// The marginal likelihood, Σ_j W_j · log(π · G_j · 1) over rows. With the weights that interpolate the log density,
// a grid's rows stand for all the increments in it, however many there are.

import { START } from "../../single/layout";
import { RISK, TERM_COUNT, TERM_SIZE, TOTAL } from "../records";
import { accumulate, add, all, mul, N, ofState, ROW, sub, VECTOR } from "./lanes";
import { log } from "./special";
import { noteLossGrowth, TALLY } from "./tally";

/**
 * Adds `count` rows to the tally, and overwrites `logScales` with their log densities.
 *
 * @param terms the rows' weights, or 0 for a weight of 1 each
 */
export function addRows(rows: usize, logScales: usize, count: i32, terms: usize): void {
  let least = all(1);
  for (let j = 0; j < count; j++) {
    const weight = terms ? load<f64>(terms + j * TERM_SIZE) : 1;
    const density = densityOf(rows + j * ROW);
    // `log` reads bits, and would turn a NaN into a number. The product with 0 keeps it one.
    const logDensity = sub(add(log(density), mul(density, all(0))), v128.load(logScales + j * VECTOR));
    v128.store(logScales + j * VECTOR, logDensity);
    if (weight === 0) continue;
    least = f32x4.pmin(least, density);
    accumulate(TALLY + TOTAL, logDensity, weight);
  }
  noteLossGrowth(f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(127), i32x4.shr_s(least, 23))));
}

function densityOf(row: usize): v128 {
  let density = all(0);
  for (let s = 0; s < N; s++) {
    let sum = v128.load(row + s * N * VECTOR);
    for (let u = 1; u < N; u++) sum = add(sum, v128.load(row + (s * N + u) * VECTOR));
    density = add(density, mul(ofState(s, START), sum));
  }
  return density;
}

/** Adds up, over increments, the size of the log density's sixth difference, to which the error is proportional. */
export function addRoughness(logDensities: usize, count: i32, terms: usize): void {
  let sum = all(0);
  for (let j = 3; j < count - 3; j++) {
    const at = logDensities + j * VECTOR;
    const even = sub(mul(all(15), around(at, 1)), mul(all(20), v128.load(at)));
    const sixth = add(sub(around(at, 3), mul(all(6), around(at, 2))), even);
    sum = add(sum, mul(v128.load32_splat(terms + j * TERM_SIZE, TERM_COUNT), f32x4.abs(sixth)));
  }
  accumulate(TALLY + RISK, sum, 1);
}

function around(at: usize, distance: i32): v128 {
  return add(v128.load(at - distance * VECTOR), v128.load(at + distance * VECTOR));
}

// A frame with a switch or an outlier. H comes from a cubic B-spline, and so do its derivatives.

import * as at from "../../positions/layout";
import { add, all, constant, div, mul, N, sub } from "../lanes";
import { HALF, ONE, SIXTH, TINY } from "./constants";
import { arrivedIn, ofNetwork, ofState, State, stateOf } from "./state";

/** Finds where H from s is to be looked up, for an increment that is `offset` beyond the state's step. */
export function locate(s: i32, offset: v128): void {
  const state = stateOf(s);
  const wanted = add(mul(add(offset, state.meanError), ofNetwork(at.NODES_PER_SIGMA)), ofState(s, at.STEP_PLACE));
  // H is 0 outside the table. Such a lane, like one that holds a NaN, reads the middle and gives it no weight.
  const inside = f32x4.lt(f32x4.abs(wanted), ofNetwork(at.REACH));
  const place = v128.and(wanted, inside);
  const cell = f32x4.floor(place);
  state.node = i32x4.add(ofNetwork(at.TABLE), i32x4.shl(i32x4.trunc_sat_f32x4_s(cell), 2));
  state.fraction = sub(place, cell);
  state.leaving = v128.and(state.weight, inside);
}

/**
 * Adds up what comes to u from every state, and returns its weight.
 *
 * @param row bytes from one row of a table to the next
 * @param outlier q, times the increment's density if it is an outlier
 */
export function gather(u: i32, row: usize, outlier: v128): v128 {
  let arriving = all(0);
  let slope = all(0);
  let curvature = all(0);
  let byOutlier = all(0);
  for (let s = 0; s < N; s++) {
    const from = stateOf(s);
    byOutlier = add(byOutlier, mul(from.weight, ofState(s, at.TRANSITION + u)));
    if (N === 1) continue;

    // Each lane has its own table, and four nodes of it are read at once. They are then regrouped by node.
    const nodes = changetype<usize>(from) + offsetof<State>("node");
    const entry = (s * N + u) * row;
    const lane0 = v128.load(load<u32>(nodes) + entry);
    const lane1 = v128.load(load<u32>(nodes, 4) + entry);
    const lane2 = v128.load(load<u32>(nodes, 8) + entry);
    const lane3 = v128.load(load<u32>(nodes, 12) + entry);
    const early01 = f32x4.shuffle(lane0, lane1, 0, 4, 1, 5);
    const early23 = f32x4.shuffle(lane2, lane3, 0, 4, 1, 5);
    const late01 = f32x4.shuffle(lane0, lane1, 2, 6, 3, 7);
    const late23 = f32x4.shuffle(lane2, lane3, 2, 6, 3, 7);
    const left = f64x2.shuffle(early01, early23, 1, 3);
    const right = f64x2.shuffle(late01, late23, 0, 2);

    const t = from.fraction;
    const rest = sub(constant(ONE), t);
    const rise = sub(right, left);
    const leftBend = mul(rest, sub(rise, sub(left, f64x2.shuffle(early01, early23, 0, 2))));
    const rightBend = mul(t, sub(sub(f64x2.shuffle(late01, late23, 1, 3), right), rise));
    const leftTilt = mul(rest, leftBend);
    const rightTilt = mul(t, rightBend);
    const h = add(add(left, mul(t, rise)), mul(add(mul(rest, leftTilt), mul(t, rightTilt)), constant(SIXTH)));
    const weight = v128.and(from.leaving, f32x4.gt(h, ofNetwork(at.THRESHOLD)));
    arriving = add(arriving, mul(weight, h));
    slope = add(slope, mul(weight, add(add(rise, rise), sub(rightTilt, leftTilt))));
    curvature = add(curvature, mul(weight, add(leftBend, rightBend)));
  }
  const to = stateOf(u);
  to.arriving = add(arriving, mul(outlier, byOutlier));
  to.slope = slope;
  to.curvature = curvature;
  return to.arriving;
}

/** Gives u *arrived* its ε, by Tweedie's formula. */
export function arrive(u: i32): void {
  const state = stateOf(u);
  const c = arrivedIn(u);
  if (N === 1) {
    c.error = all(0);
    c.errorVariance = constant(ONE);
    return;
  }
  const perSigma = ofNetwork(at.NODES_PER_SIGMA);
  const inverse = div(constant(ONE), add(state.arriving, constant(TINY)));
  const bend = mul(state.curvature, inverse);
  const slope = mul(mul(state.slope, inverse), mul(perSigma, constant(HALF)));
  const variance = sub(add(constant(ONE), mul(bend, mul(perSigma, perSigma))), mul(slope, slope));
  c.error = f32x4.neg(slope);
  c.errorVariance = f32x4.pmax(variance, constant(HALF));
  state.bend = mul(bend, bend);
}

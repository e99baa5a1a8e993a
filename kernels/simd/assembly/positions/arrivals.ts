// A frame with a switch or an outlier. H comes from a cubic B-spline, and so do its derivatives.

import * as at from "../../positions/layout";
import { add, all, constant, div, mul, N, sub } from "../lanes";
import { ROUNDER } from "../special";
import { HALF, ONE, SIXTH, TINY } from "./constants";
import { arrivedIn, ofNetwork, ofState, State, stateOf, stayedIn } from "./state";

/** Finds where H from s is to be looked up, for an increment that is `offset` beyond the state's step. */
export function locate(s: i32, offset: v128): void {
  const state = stateOf(s);
  const wanted = add(mul(add(offset, state.meanError), ofNetwork(at.NODES_PER_SIGMA)), ofState(s, at.STEP_PLACE));
  // H is 0 outside the table. Such a lane, like one that holds a NaN, reads the middle and gives it no weight.
  const inside = f32x4.lt(f32x4.abs(wanted), ofNetwork(at.REACH));
  const place = v128.and(wanted, inside);
  const cell = add(sub(place, constant(HALF)), constant(ROUNDER));
  state.node = i32x4.add(ofNetwork(at.TABLE), i32x4.shl(i32x4.sub(cell, constant(ROUNDER)), 2));
  state.fraction = sub(place, sub(cell, constant(ROUNDER)));
  state.leaving = v128.and(state.weight, inside);
}

/** Adds up what comes to u by a switch. @param row bytes from one row of a table to the next */
export function gatherSwitches(u: i32, row: usize): void {
  let arriving = all(0);
  let slope = all(0);
  let curvature = all(0);
  for (let s = 0; s < N; s++) {
    const from = stateOf(s);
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
  to.arriving = arriving;
  to.slope = slope;
  to.curvature = curvature;
}

/** Adds what comes to u across an outlier. @param density q, times the increment's density if it is one */
export function gatherOutliers(u: i32, density: v128): void {
  let weight = all(0);
  for (let s = 0; s < N; s++) weight = add(weight, mul(stateOf(s).weight, ofState(s, at.TRANSITION + u)));
  stateOf(u).arriving = add(N > 1 ? stateOf(u).arriving : all(0), mul(density, weight));
}

/** Gives u *arrived* its ε, by Tweedie's formula. Returns H″/H, squared, times its weight. */
export function arrive(u: i32): v128 {
  const state = stateOf(u);
  const c = arrivedIn(u);
  if (N === 1) {
    c.error = all(0);
    c.errorVariance = constant(ONE);
    return all(0);
  }
  const perSigma = ofNetwork(at.NODES_PER_SIGMA);
  const stayed = stayedIn(u);
  const arriving = state.arriving;
  const slopes = mul(state.slope, mul(perSigma, constant(HALF)));
  // The next step waits on this alone, so it is found from the sums and not from what follows.
  state.meanError = div(
    sub(mul(stayed.weight, stayed.error), slopes),
    add(stayed.weight, add(arriving, constant(TINY))),
  );
  const inverse = div(constant(ONE), add(arriving, constant(TINY)));
  const bend = mul(state.curvature, inverse);
  const slope = mul(slopes, inverse);
  const variance = sub(add(constant(ONE), mul(bend, mul(perSigma, perSigma))), mul(slope, slope));
  c.error = f32x4.neg(slope);
  c.errorVariance = f32x4.pmax(variance, constant(HALF));
  const squared = mul(bend, bend);
  state.bend = squared;
  return mul(arriving, squared);
}

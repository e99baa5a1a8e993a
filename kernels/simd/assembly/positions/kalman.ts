// A frame without a switch. kernels/reference/positions/network-filter.ts has the same steps in plain arithmetic; here
// σ is 1. Where no lane has a spread, δ is left out. It would be exactly 0, so a lane's value is the same either way.

import { DIFFUSION_VARIANCE, LOG_STAY, RUN_VARIANCE } from "../../positions/layout";
import { add, constant, div, mul, sub } from "../lanes";
import { HALF_LOG2_E, ONE, TINY } from "./constants";
import { arrivedIn, Component, ofState, stayedIn } from "./state";

/** Conditions both components of s on an increment that is `offset` beyond the state's step. */
export function kalmanStep(s: i32, offset: v128, withSpread: bool): void {
  if (withSpread) {
    continueRun(stayedIn(s), s, offset);
    beginRun(arrivedIn(s), s, offset);
  } else {
    withoutSpread(stayedIn(s), s, offset);
    withoutSpread(arrivedIn(s), s, offset);
  }
}

function withoutSpread(c: Component, s: i32, offset: v128): void {
  observe(c, s, add(offset, c.error), add(c.errorVariance, ofState(s, DIFFUSION_VARIANCE)));
}

function continueRun(c: Component, s: i32, offset: v128): void {
  const covariance = c.covariance;
  const extraVariance = c.extraVariance;
  const others = add(c.errorVariance, ofState(s, DIFFUSION_VARIANCE));
  const extraWithStep = sub(extraVariance, covariance);
  const precision = observe(c, s, sub(add(offset, c.error), c.extra), add(others, sub(extraWithStep, covariance)));
  c.extra = add(c.extra, mul(extraWithStep, c.error));
  c.covariance = f32x4.neg(mul(extraWithStep, precision));
  c.extraVariance = mul(sub(mul(extraVariance, add(others, constant(ONE))), mul(covariance, covariance)), precision);
}

/** The same, for a δ that has just been drawn. */
function beginRun(c: Component, s: i32, offset: v128): void {
  const extraVariance = ofState(s, RUN_VARIANCE);
  const others = add(c.errorVariance, ofState(s, DIFFUSION_VARIANCE));
  const gain = mul(extraVariance, observe(c, s, add(offset, c.error), add(others, extraVariance)));
  c.extra = mul(extraVariance, c.error);
  c.covariance = f32x4.neg(gain);
  c.extraVariance = mul(gain, add(others, constant(ONE)));
}

/**
 * Updates ε and the weight, and returns the inverse of the increment's variance.
 *
 * @param motion that variance, less the new position's error
 */
function observe(c: Component, s: i32, residual: v128, motion: v128): v128 {
  const precision = div(constant(ONE), add(motion, constant(ONE)));
  const error = mul(residual, precision);
  c.error = error;
  c.errorVariance = mul(motion, precision);
  c.weight = mul(c.weight, f32x4.sqrt(precision));
  c.exponent = sub(ofState(s, LOG_STAY), mul(mul(residual, constant(HALF_LOG2_E)), error));
  return precision;
}

/** Gives s *stayed* the weight and moments of the state's two components together, and returns the weight. */
export function merge(s: i32, weightStayed: v128, weightArrived: v128, withSpread: bool): v128 {
  const a = stayedIn(s);
  const b = arrivedIn(s);
  const weight = add(weightStayed, weightArrived);
  const share = div(weightArrived, add(weight, constant(TINY)));
  const rest = sub(constant(ONE), share);
  const errorGap = sub(b.error, a.error);
  const errorPart = mul(rest, errorGap);
  a.weight = weight;
  // Not a + share · gap: a component with no weight may lie so far off that its rounding would show.
  a.error = add(mul(rest, a.error), mul(share, b.error));
  a.errorVariance = add(mul(rest, a.errorVariance), mul(share, add(b.errorVariance, mul(errorPart, errorGap))));
  if (withSpread) {
    const extraGap = sub(b.extra, a.extra);
    const extraPart = mul(rest, extraGap);
    a.extra = add(mul(rest, a.extra), mul(share, b.extra));
    a.covariance = add(mul(rest, a.covariance), mul(share, add(b.covariance, mul(errorPart, extraGap))));
    a.extraVariance = add(mul(rest, a.extraVariance), mul(share, add(b.extraVariance, mul(extraPart, extraGap))));
  }
  return weight;
}

// A frame without a switch. kernels/reference/positions/network-filter.ts has the same steps in plain arithmetic; here
// σ is 1, and a state has one velocity.

import { DIFFUSION_VARIANCE, LOG_STAY } from "../../positions/layout";
import { add, constant, div, mul, sub } from "../lanes";
import { HALF_LOG2_E, ONE, TINY } from "./constants";
import { arrivedIn, Component, ofState, stayedIn } from "./state";

/** Conditions a component of s on an increment that is `offset` beyond the state's step. */
export function kalmanStep(c: Component, s: i32, offset: v128): void {
  const residual = add(offset, c.error);
  // The increment's variance, less the new position's error.
  const motion = add(c.errorVariance, ofState(s, DIFFUSION_VARIANCE));
  const precision = div(constant(ONE), add(motion, constant(ONE)));
  const error = mul(residual, precision);
  c.error = error;
  c.errorVariance = mul(motion, precision);
  c.weight = mul(c.weight, f32x4.sqrt(precision));
  c.exponent = sub(ofState(s, LOG_STAY), mul(mul(residual, constant(HALF_LOG2_E)), error));
}

/** Gives s *stayed* the weight and moments of the state's two components together, and returns the weight. */
export function merge(s: i32, weightStayed: v128, weightArrived: v128): v128 {
  const a = stayedIn(s);
  const b = arrivedIn(s);
  const weight = add(weightStayed, weightArrived);
  const share = div(weightArrived, add(weight, constant(TINY)));
  const rest = sub(constant(ONE), share);
  const gap = sub(b.error, a.error);
  a.weight = weight;
  // Not a + share · gap: a component with no weight may lie so far off that its rounding would show.
  a.error = add(mul(rest, a.error), mul(share, b.error));
  a.errorVariance = add(mul(rest, a.errorVariance), mul(share, add(b.errorVariance, mul(mul(rest, gap), gap))));
  return weight;
}

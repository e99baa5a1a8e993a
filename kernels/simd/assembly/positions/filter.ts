// The filter of positions within one network. It takes no logarithm: the weights are rescaled by a power of two at each
// step, and the exponents are counted.

import * as at from "../../positions/layout";
import { accumulate, add, all, choose, constant, mul, N, sub } from "../lanes";
import { exp2, log } from "../special";
import { arrive, gatherOutliers, gatherSwitches, locate } from "./arrivals";
import { ONE } from "./constants";
import { kalmanStep, merge } from "./kalman";
import { arrivedIn, Component, ofNetwork, ofState, stateOf, stayedIn } from "./state";

/** The weights sum to about 2^HEADROOM, so that the smallest of them times the smallest density is a normal float. */
const HEADROOM: i32 = 60;
const LEVEL: i32 = 127 + HEADROOM;
const LEVELS = memory.data<i32>([LEVEL]);
const UNSCALE = memory.data<i32>([(127 - HEADROOM) << 23]);
const ONE_EXPONENT = memory.data<i32>([127]);
/** Weights below 2⁻¹⁰⁰ of the total are dropped, and so are arrivals that add up to less than 2⁻⁸⁰ of it. */
const LEAST_WEIGHT = memory.data<i32>([(LEVEL - 100) << 23]);
const LEAST_ARRIVING = memory.data<i32>([(LEVEL - 80) << 23]);
/** The halvings by which what is dropped may gain on the rest, and still be as harmless as rounding. */
const HARMLESS_GROWTH = memory.data<f32>([60]);

/**
 * Filters `count` stretches that lie end to end, and writes a result for each.
 *
 * @param lengths [count] i32
 * @param row bytes from one row of a table of H to the next
 */
export function filter(increments: usize, lengths: usize, count: i32, row: usize, results: usize): void {
  for (let i = 0, first = increments; i < count; i++) {
    const end = first + load<i32>(lengths + 4 * i) * at.INCREMENT_SIZE * 4;
    const result = results + i * at.RESULT_SIZE;
    restart();
    filterStretch(first, end, row, result);
    first = end;
  }
}

function restart(): void {
  for (let s = 0; s < N; s++) {
    const weight = mul(ofState(s, at.START), i32x4.splat(LEVEL << 23));
    clear(stayedIn(s), all(0));
    clear(arrivedIn(s), weight);
    stateOf(s).weight = weight;
    stateOf(s).meanError = all(0);
    stateOf(s).bend = all(0);
  }
}

function clear(c: Component, weight: v128): void {
  c.weight = weight;
  c.error = all(0);
  c.errorVariance = all(1);
}

function filterStretch(first: usize, end: usize, row: usize, result: usize): void {
  v128.store(result + at.LOG_LIKELIHOOD, all(0));
  v128.store(result + at.LOG_LIKELIHOOD, all(0), 16);
  const withOutliers = v128.any_true(ofNetwork(at.OUTLIERS));
  let total = i32x4.splat(LEVEL << 23);
  let halvings = i32x4.splat(0);
  let roughness = all(0);
  let growth = all(0);
  let doubt = all(0);

  for (let increment = first; increment < end; increment += at.INCREMENT_SIZE * 4) {
    for (let s = 0; s < N; s++) {
      const gap = sub(v128.load32_splat(increment), ofState(s, at.STEP));
      const offset = mul(add(gap, sub(v128.load32_splat(increment, 4), ofState(s, at.STEP_REST))), ofNetwork(at.UNIT));
      if (N > 1) locate(s, offset);
      kalmanStep(stayedIn(s), s, offset);
      kalmanStep(arrivedIn(s), s, offset);
    }
    if (N > 1) for (let u = 0; u < N; u++) gatherSwitches(u, row);
    if (N === 1 || withOutliers) {
      const outlier = mul(v128.load32_splat(increment, 8), ofNetwork(at.OUTLIERS));
      for (let u = 0; u < N; u++) gatherOutliers(u, outlier);
    }
    let sum = all(0);
    for (let u = 0; u < N; u++) sum = add(sum, stateOf(u).arriving);

    let shift = all(0);
    const far = f32x4.lt(sum, constant(LEAST_ARRIVING));
    if (v128.any_true(far)) {
      shift = shiftExponents(far);
      sum = v128.andnot(sum, far);
      accumulate(result + at.LOG_LIKELIHOOD, shift, Math.LN2);
    }
    let bends = all(0);
    for (let s = 0; s < N; s++) {
      const arrived = arrivedIn(s);
      const weight = weightOf(arrived);
      // An error in the last step's H″ shows now, and the more so the less this increment was expected.
      if (N > 1)
        bends = add(bends, mul(mul(weight, stateOf(s).bend), add(mul(arrived.error, arrived.error), constant(ONE))));
      sum = add(sum, merge(s, weightOf(stayedIn(s)), weight));
      bends = add(bends, arrive(s));
    }

    const halved = i32x4.sub(constant(LEVELS), i32x4.shr_u(sum, 23));
    const rescale = i32x4.shl(i32x4.add(halved, constant(ONE_EXPONENT)), 23);
    halvings = i32x4.add(halvings, halved);
    total = mul(sum, rescale);
    let least = total;
    for (let s = 0; s < N; s++) {
      const weight = settle(s, rescale);
      least = f32x4.pmin(least, add(weight, ofState(s, at.UNENTERED)));
    }

    // What guard.ts needs. A dropped path gains on the rest by at most each step's surprise. Once it is small beside
    // every state's weight, it has one step left to do so before it is merged away.
    const surprise = sub(f32x4.convert_i32x4_s(halved), shift);
    const depth = f32x4.convert_i32x4_s(i32x4.sub(constant(LEVELS), i32x4.shr_u(least, 23)));
    growth = add(growth, surprise);
    doubt = add(doubt, f32x4.pmax(sub(growth, constant(HARMLESS_GROWTH)), all(0)));
    growth = choose(f32x4.gt(add(growth, depth), constant(HARMLESS_GROWTH)), growth, surprise);
    if (N === 1) growth = surprise;
    // Adding 1 to a weighted sum changes nothing, but keeps its square from being subnormal, and slow.
    bends = mul(add(mul(bends, rescale), constant(ONE)), constant(UNSCALE));
    roughness = add(roughness, mul(bends, bends));
  }

  const mantissa = mul(total, constant(UNSCALE));
  // `log` reads bits, and would turn a NaN into a number. The product with 0 keeps it one.
  accumulate(result + at.LOG_LIKELIHOOD, add(log(mantissa), mul(mantissa, all(0))), 1);
  // In two parts, since a float does not hold every count.
  accumulate(result + at.LOG_LIKELIHOOD, f32x4.convert_i32x4_s(i32x4.shr_s(halvings, 16)), -65536 * Math.LN2);
  accumulate(result + at.LOG_LIKELIHOOD, f32x4.convert_i32x4_s(v128.and(halvings, i32x4.splat(65535))), -Math.LN2);
  v128.store(result + at.ROUGHNESS, roughness);
  v128.store(result + at.DOUBT, doubt);
}

function weightOf(c: Component): v128 {
  return mul(c.weight, exp2(c.exponent));
}

/**
 * Where neither a switch nor an outlier explains the increment, its density may be too small for a float. This takes
 * the highest exponent out of the lanes that are `far`, and returns it.
 */
function shiftExponents(far: v128): v128 {
  let highest = all(-Infinity);
  for (let s = 0; s < N; s++) highest = higher(higher(highest, stayedIn(s)), arrivedIn(s));
  const shift = v128.and(highest, far);
  for (let s = 0; s < N; s++) {
    stayedIn(s).exponent = sub(stayedIn(s).exponent, shift);
    arrivedIn(s).exponent = sub(arrivedIn(s).exponent, shift);
    stateOf(s).arriving = v128.andnot(stateOf(s).arriving, far);
    stateOf(s).slope = v128.andnot(stateOf(s).slope, far);
    stateOf(s).curvature = v128.andnot(stateOf(s).curvature, far);
  }
  return shift;
}

function higher(highest: v128, c: Component): v128 {
  return choose(f32x4.gt(c.weight, all(0)), f32x4.pmax(highest, c.exponent), highest);
}

/** Rescales the weights of s for the next step, and returns their sum. */
function settle(s: i32, rescale: v128): v128 {
  const stayed = unlessNegligible(mul(stayedIn(s).weight, rescale));
  const arrived = unlessNegligible(mul(stateOf(s).arriving, rescale));
  const weight = add(stayed, arrived);
  stayedIn(s).weight = stayed;
  arrivedIn(s).weight = arrived;
  stateOf(s).weight = weight;
  return weight;
}

function unlessNegligible(weight: v128): v128 {
  return v128.andnot(weight, f32x4.lt(weight, constant(LEAST_WEIGHT)));
}

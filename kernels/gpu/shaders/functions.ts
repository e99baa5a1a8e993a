// Functions that any shader may call. GPU.js compiles only those that it does.

import { ERFCX } from "../../single/polynomials.js";
import { range } from "./source.js";

/** @param terms lowest power first */
export function polynomial(x: string, terms: readonly number[]): string {
  return terms.map((term) => `(${term})`).reduceRight((rest, term) => `(${term} + ${x} * ${rest})`);
}

function factorial(k: number): number {
  return k > 1 ? k * factorial(k - 1) : 1;
}

/** The terms (−1)ʲ / (first + step · j)! of a series. */
function alternating(count: number, first: number, step: number): number[] {
  return range(count).map((j) => (-1) ** j / factorial(first + step * j));
}

/**
 * a − b in ticks. WGSL lets a compiler reorder sums of floats, which could add a remainder to a whole part and lose it.
 * So the whole parts are subtracted as integers, and what is left may be summed in any order.
 */
const DIFFERENCE = `function difference(wholeA, restA, wholeB, restB) {
  const whole = (wholeA | 0) - (wholeB | 0);
  return whole + restA - restB;
}`;

/** (1 − exp(−x)) / x for x ≥ 0, with nothing cancelled near 0. */
const MEAN_DECAY = `function meanDecay(x) {
  if (x < 0.7) return ${polynomial("x", alternating(9, 1, 1))};
  return (1 - Math.exp(-x)) / x;
}`;

/** [cos, sin] of the share `turn / period` of a circle, both whole numbers. WGSL's own may be off by 2⁻¹¹. */
const ROTATION = `function rotation(turn, period) {
  const quarters = Math.floor((4 * turn) / period + 0.5);
  const x = ((4 * turn - quarters * period) / period) * ${Math.PI / 2};
  const square = x * x;
  const cosine = ${polynomial("square", alternating(6, 0, 2))};
  const sine = x * ${polynomial("square", alternating(5, 1, 2))};
  const halves = Math.floor(quarters * 0.5);
  const sign = 1 - 2 * (halves - 2 * Math.floor(halves * 0.5));
  if (quarters > 2 * halves) return [-sign * sine, sign * cosine];
  return [sign * cosine, sign * sine];
}`;

/**
 * The band that holds the item at a whole `place`, where `below` bands of `tail` items come before one of `centre`.
 * The half keeps a division that is not exactly rounded from landing on the wrong side.
 */
const BAND_OF = `function bandOf(place, below, tail, centre) {
  const past = place - below * tail;
  const band = Math.floor((place + 0.5) / tail);
  const above = Math.floor((past - centre + 0.5) / tail);
  if (past < 0) return band;
  if (past < centre) return below;
  return below + 1 + above;
}`;

const ERFCX_FUNCTION = `function erfcx(z) {
  const t = 2.5 / (2.5 + Math.abs(z));
  return t * ${polynomial("t", ERFCX)};
}`;

/** The paper's f, for a frame with one switch. kernels/simd/assembly/one-switch.ts explains the same steps. */
const SWITCH_INTEGRAL = `function switchIntegral(fromA, fromB, gA, gB, depth, gap, slope, weightA, weightB) {
  const side = gap < 0 ? -1 : 1;
  const dA = side * fromA;
  const dB = side * fromB;
  const w = Math.max(Math.abs(gap), 0.000000001);
  const d = (dA + dB) / 2;
  const beta = slope + 2 * d * w;
  if (w < 0.25 && Math.abs(beta) < 1) {
    const b2 = beta * beta;
    const w2 = w * w;
    const first = 1 - w2 / 12 + (w2 * w2) / 160;
    const second = 1 / 24 - w2 / 160 + (w2 * w2) / 1792;
    const third = 1 / 1920 - w2 / 10752 + b2 / 322560;
    const peak = Math.sqrt(weightA) * Math.sqrt(weightB) * Math.exp(Math.min(depth - d * d, 20));
    return peak * (first + b2 * (second + b2 * third));
  }
  const halfKappa = slope / (2 * w);
  const factor = ${Math.sqrt(Math.PI) / 2} / w;
  const tA = weightA * gA * erfcx(dA + halfKappa);
  const tB = weightB * gB * erfcx(dB + halfKappa);
  if (dA + halfKappa < 0) return factor * (tA - tB);
  if (dB + halfKappa > 0) return factor * (tB - tA);
  const dHeavy = slope > 0 ? dB : dA;
  const middle = Math.exp(Math.min(depth + halfKappa * (2 * dHeavy + halfKappa), 20));
  return factor * (2 * Math.max(weightA, weightB) * middle - tA - tB);
}`;

export const FUNCTIONS = [DIFFERENCE, MEAN_DECAY, ROTATION, BAND_OF, ERFCX_FUNCTION, SWITCH_INTEGRAL];

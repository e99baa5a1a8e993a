import { add, all, constant, div, mul, sub, VECTOR } from "./lanes";

/** The host fills these from polynomials.ts, each coefficient in all four lanes. */
export const EXP2 = memory.data(6 * VECTOR, 16);
export const ERFCX = memory.data(9 * VECTOR, 16);

const LOG2_E = memory.data<f32>([<f32>Math.LOG2E]);
const LOWEST = memory.data<f32>([-86]);
const HIGHEST = memory.data<f32>([30]);
/** Adding 1.5 · 2²³ rounds to a whole number, and leaves it in the lowest bits. */
export const ROUNDER = memory.data<f32>([12582912]);
const ERFCX_KNEE = memory.data<f32>([2.5]);

function term(polynomial: usize, power: i32): v128 {
  return v128.load(polynomial + power * VECTOR);
}

/** Two neighbouring terms. Summing in pairs (Estrin) keeps the chain of dependent operations short. */
function line(polynomial: usize, power: i32, x: v128): v128 {
  return add(term(polynomial, power), mul(x, term(polynomial, power + 1)));
}

export function exp(x: v128): v128 {
  return exp2(mul(x, constant(LOG2_E)));
}

/** 2ˣ. It is 0 below 2⁻⁸⁶, since arithmetic on subnormal floats is very slow; guard.ts allows for the loss. */
export function exp2(x: v128): v128 {
  const power = f32x4.pmin(x, constant(HIGHEST));
  const rounded = add(power, constant(ROUNDER));
  const r = sub(power, sub(rounded, constant(ROUNDER)));
  const r2 = mul(r, r);
  const fraction = add(line(EXP2, 0, r), mul(r2, add(line(EXP2, 2, r), mul(r2, line(EXP2, 4, r)))));
  return v128.andnot(i32x4.add(fraction, i32x4.shl(rounded, 23)), f32x4.lt(power, constant(LOWEST)));
}

/** exp(z²) erfc|z| */
export function erfcx(z: v128): v128 {
  const knee = constant(ERFCX_KNEE);
  const t = div(knee, add(knee, f32x4.abs(z)));
  const t2 = mul(t, t);
  const low = add(line(ERFCX, 0, t), mul(t2, line(ERFCX, 2, t)));
  const high = add(line(ERFCX, 4, t), mul(t2, add(line(ERFCX, 6, t), mul(t2, term(ERFCX, 8)))));
  return mul(t, add(low, mul(mul(t2, t2), high)));
}

/** log x for a positive, normal x: its exponent, and 2 atanh((m − 1) / (m + 1)) for its mantissa m in [√½, √2). */
export function log(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, all(<f32>Math.SQRT1_2)), 23);
  const m = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = div(sub(m, all(1)), add(m, all(1)));
  const s2 = mul(s, s);
  const series = add(all(2), mul(s2, add(all(2.0 / 3), mul(s2, add(all(2.0 / 5), mul(s2, all(2.0 / 7)))))));
  return add(mul(f32x4.convert_i32x4_s(exponent), all(<f32>Math.LN2)), mul(s, series));
}

// Arithmetic on two lanes of double precision. A complex number is two such vectors in memory, the real part first.

import { VECTOR } from "../lanes";

export const COMPLEX: i32 = 2 * VECTOR;

export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function re(z: usize): v128 {
  return v128.load(z);
}

export function im(z: usize): v128 {
  return v128.load(z, 16);
}

export function put(z: usize, real: v128, imaginary: v128): void {
  v128.store(z, real);
  v128.store(z, imaginary, 16);
}

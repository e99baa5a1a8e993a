export const SQRT_PI = Math.sqrt(Math.PI);

/** log(eᵃ + eᵇ) */
export function logAdd(a: number, b: number): number {
  if (a < b) return logAdd(b, a);
  return b === -Infinity ? a : a + Math.log1p(Math.exp(b - a));
}

/** log Σ exp(terms) */
export function logSum(terms: Float64Array): number {
  let largest = -Infinity;
  for (let i = 0; i < terms.length; i++) largest = Math.max(largest, terms[i]);
  if (largest === -Infinity) return largest;
  let sum = 0;
  for (let i = 0; i < terms.length; i++) sum += Math.exp(terms[i] - largest);
  return largest + Math.log(sum);
}

/** log ∫₀¹ exp(slope · t) dt */
export function logMeanExp(slope: number): number {
  const size = Math.abs(slope);
  return size === 0 ? 0 : Math.max(slope, 0) + Math.log(-Math.expm1(-size) / size);
}

const STEP = 0.5;
const SQUARES = Float64Array.from({ length: 13 }, (_, k) => ((k + 0.5) * STEP) ** 2);
const GAUSSIAN = SQUARES.map((square) => Math.exp(-square));

/**
 * exp(z²) erfc(z) for z ≥ 0, to double precision: the midpoint rule on (z/π) ∫ exp(−t²) / (z² + t²) dt, plus the
 * residue of the poles at ±iz. What is left is about exp(−π² / STEP²).
 */
function erfcxBySum(z: number): number {
  let sum = 0;
  for (let k = 0; k < SQUARES.length; k++) sum += GAUSSIAN[k] / (z * z + SQUARES[k]);
  const poles = z < Math.PI / STEP ? (2 * Math.exp(z * z)) / (1 + Math.exp((2 * Math.PI * z) / STEP)) : 0;
  return ((2 * STEP * z) / Math.PI) * sum + poles;
}

/** Below z = 16, Taylor series about nodes 1/64 apart give the same digits several times as fast. */
const NODES = 1024;
const PER_UNIT = 64;
const TERMS = 7;
const SERIES = new Float64Array(NODES * TERMS);
for (let at = 0, z = 0; at < SERIES.length; at += TERMS, z += 1 / PER_UNIT) {
  // From y′ = 2zy − 2/√π.
  SERIES[at] = erfcxBySum(z);
  SERIES[at + 1] = 2 * z * SERIES[at] - 2 / SQRT_PI;
  for (let k = 2; k < TERMS; k++) SERIES[at + k] = (2 * (z * SERIES[at + k - 1] + SERIES[at + k - 2])) / k;
}

/** exp(z²) erfc(z) for z ≥ 0. */
export function erfcx(z: number): number {
  const node = Math.floor(z * PER_UNIT + 0.5);
  if (!(node < NODES)) return erfcxBySum(z);
  const h = z - node / PER_UNIT;
  const at = (node | 0) * TERMS;
  const tail = SERIES[at + 4] + h * (SERIES[at + 5] + h * SERIES[at + 6]);
  return SERIES[at] + h * (SERIES[at + 1] + h * (SERIES[at + 2] + h * (SERIES[at + 3] + h * tail)));
}

export function normalCdf(z: number): number {
  const tail = 0.5 * Math.exp(-0.5 * z * z) * erfcx(Math.abs(z) / Math.SQRT2);
  return z < 0 ? tail : 1 - tail;
}

/** Gauss–Legendre nodes and weights on [0, 1], by Newton's method on the Legendre polynomial. */
export function gaussLegendre(order: number): { node: number; weight: number }[] {
  return Array.from({ length: order }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    let slope = 0;
    for (let iteration = 0; iteration < 6; iteration++) {
      let [lower, value] = [1, x];
      for (let k = 2; k <= order; k++) [lower, value] = [value, ((2 * k - 1) * x * value - (k - 1) * lower) / k];
      slope = (order * (x * value - lower)) / (x * x - 1);
      x -= value / slope;
    }
    return { node: (1 - x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

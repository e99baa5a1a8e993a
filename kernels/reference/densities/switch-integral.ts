import { erfcx, gaussLegendre, logMeanExp, SQRT_PI } from "../special.js";

const RULE = gaussLegendre(16);
/** Where two steps are closer than this, in units of 2σ, the closed form's terms can cancel. */
export const CLOSE_STEPS = 0.05;

/**
 * log ∫₀¹ ρ(t) · exp(−(d − w t)²) dt, where ρ ∝ exp(slope · t) integrates to 1: the noise, averaged over the
 * share t of a frame that is spent in the second of two states. In units of 2σ, `d` is the increment less the first
 * state's step, and `w` is the second state's step less the first's.
 */
export function logSwitchIntegral(d: number, w: number, slope: number): number {
  // Measure t from the end where ρ is largest, so that no large exponents cancel; then make w positive.
  if (slope > 0) return logSwitchIntegral(d - w, -w, -slope);
  if (w < 0) return logSwitchIntegral(-d, -w, slope);
  return logIntegral(d, w, slope) - logMeanExp(slope);
}

/** The integrand is exp(−d²) · exp(b t − w² t²). */
function logIntegral(d: number, w: number, slope: number): number {
  const b = slope + 2 * d * w;
  if (w < 1e-9) return logMeanExp(b) - d * d;
  if (w < CLOSE_STEPS && Math.abs(b) < 4) {
    let sum = 0;
    for (const { node, weight } of RULE) sum += weight * Math.exp(b * node - (w * node) ** 2);
    return Math.log(sum) - d * d;
  }

  const zLow = b / (2 * w);
  const zHigh = zLow - w;
  const low = erfcx(Math.abs(zLow));
  const high = erfcx(Math.abs(zHigh));
  const scale = SQRT_PI / (2 * w);
  // Each case factors out the integrand's peak: at t = 0, at t = 1, or between.
  if (zLow < 0) return Math.log(scale * (low - Math.exp(b - w * w) * high)) - d * d;
  if (zHigh > 0) return Math.log(scale * (high - Math.exp(w * w - b) * low)) + slope - (d - w) ** 2;
  const kappa = slope / w;
  const inside = 2 - Math.exp(-zLow * zLow) * low - Math.exp(-zHigh * zHigh) * high;
  return Math.log(scale * inside) + kappa * (d + kappa / 4);
}

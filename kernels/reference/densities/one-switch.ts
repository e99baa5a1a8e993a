import type { Motion } from "../../motion.js";
import { erfcx, logMeanExp, SQRT_PI } from "../special.js";
import type { ScaledDensity, StepDensity } from "./step-density.js";
import { CLOSE_STEPS, logSwitchIntegral } from "./switch-integral.js";

/** A term this much smaller than another changes no digit of their sum. */
const UNSEEN = 1e-20;

/** The paper's G: any switching within a frame counts as one switch. */
export function oneSwitch({ velocities, rates, transitions, sigma, dt }: Motion): StepDensity {
  const n = rates.length;
  const logPeak = -Math.log(2 * sigma * SQRT_PI);
  const logSwitch = transitions.map((p, i) => Math.log(-Math.expm1(-rates[Math.floor(i / n)] * dt) * p));

  return (dy, out) => {
    for (let s = 0; s < n; s++) {
      const d = (dy - velocities[s] * dt) / (2 * sigma);
      out[s * n + s] = logPeak - rates[s] * dt - d * d;
      for (let u = s + 1; u < n; u++) {
        const w = ((velocities[u] - velocities[s]) * dt) / (2 * sigma);
        // The same in both directions.
        const logF = logPeak + logSwitchIntegral(d, w, (rates[s] - rates[u]) * dt);
        out[s * n + u] = logSwitch[s * n + u] + logF;
        out[u * n + s] = logSwitch[u * n + s] + logF;
      }
    }
  };
}

/** The same from the closed form of docs/likelihoods.md as it stands, in which all pairs share the states' Gaussians. */
export function scaledOneSwitch({ velocities, rates, transitions, sigma, dt }: Motion): ScaledDensity {
  const n = rates.length;
  const logPeak = -Math.log(2 * sigma * SQRT_PI);
  const steps = velocities.map((velocity) => velocity * dt);
  const [lowest, highest, scale] = [Math.min(...steps), Math.max(...steps), 1 / (2 * sigma)];
  const stays = rates.map((rate) => Math.exp(-rate * dt));
  const gaussians = new Float64Array(n);
  const order = [...rates.keys()].sort((s, u) => steps[s] - steps[u]);
  const pairs = order.flatMap((lo, place) =>
    order.slice(place + 1).flatMap((hi) => {
      const [up, down] = [lo * n + hi, hi * n + lo].map((i) => -Math.expm1(-rates[(i / n) | 0] * dt) * transitions[i]);
      const [w, slope] = [(steps[hi] - steps[lo]) * scale, (rates[lo] - rates[hi]) * dt];
      const logWeight = Math.log(SQRT_PI / (2 * w)) - logMeanExp(slope);
      const [weightLo, weightHi] = [Math.exp(logWeight), Math.exp(logWeight + slope)];
      return up + down > 0 ? { lo, hi, up, down, w, slope, kappa: slope / w, logWeight, weightLo, weightHi } : [];
    }),
  );

  return (dy, out) => {
    const beyond = Math.max(lowest - dy, dy - highest, 0) * scale;
    const shift = beyond * beyond;
    for (let s = 0; s < n; s++) {
      const d = (dy - steps[s]) * scale;
      gaussians[s] = Math.exp(shift - d * d);
      out[s * n + s] = stays[s] * gaussians[s];
    }
    for (let i = 0; i < pairs.length; i++) {
      const { lo, hi, up, down, w, slope, kappa, logWeight, weightLo, weightHi } = pairs[i];
      const d = (dy - steps[lo]) * scale;
      const z = d + kappa / 2;
      const atLo = weightLo * gaussians[lo];
      const atHi = weightHi * gaussians[hi];
      const low = atLo > UNSEEN * atHi ? atLo * erfcx(Math.abs(z)) : 0;
      const high = atHi > UNSEEN * atLo ? atHi * erfcx(Math.abs(z - w)) : 0;
      let f = z < 0 ? low - high : high - low;
      if (w < CLOSE_STEPS || Math.abs(slope) > 100) f = Math.exp(shift + logSwitchIntegral(d, w, slope));
      else if (z >= 0 && z <= w) f = 2 * Math.exp(shift + logWeight + kappa * (d + kappa / 4)) - low - high;
      out[lo * n + hi] = up * f;
      out[hi * n + lo] = down * f;
    }
    return logPeak - shift;
  };
}

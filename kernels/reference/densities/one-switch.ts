import type { Motion } from "../../motion.js";
import { SQRT_PI } from "../special.js";
import type { StepDensity } from "./step-density.js";
import { logSwitchIntegral } from "./switch-integral.js";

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

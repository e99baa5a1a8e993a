import { motionOf } from "../../../../kernels/motion.js";
import { type Fitted, logDensitiesOf, remedy } from "./fitted.js";

/** The fit is doubted if a share of stuck tracks would raise the log-likelihood by this much, all else unchanged. */
const LEAST_GAIN = 8;
const SHARES = Array.from({ length: 49 }, (_, i) => (i + 1) / 50);

/** A model in which all cargo switches can explain cargo that never moves only by long pauses. */
export function stuckCargo(fitted: Fitted): string | undefined {
  const { motion, data, kind, start, states, logDensities } = fitted;
  const pause = states.findIndex((_, s) => motion.velocities[s] === 0 && motion.spread[s] === 0 && start[s] > 0);
  if (pause < 0 || data.lengths.length < 2 || motion.rates.includes(0) || kind.likelihood === "marginal")
    return undefined;

  const { sigma, outliers, dt } = motion;
  const diffusion = [motion.diffusion[pause]];
  const still = motionOf({ velocities: [0], rates: [0], transitions: [[0]], diffusion, sigma, outliers, dt });
  const ifStill = logDensitiesOf(still, data, kind);
  let next = 0;
  const ratios = Array.from(data.lengths, (length) => {
    let logRatio = 0;
    for (const end = next + length; next < end; next++) logRatio += ifStill[next] - logDensities[next];
    return Math.exp(Math.min(logRatio, 700));
  });
  const gains = SHARES.map((share) => ratios.reduce((sum, ratio) => sum + Math.log(1 - share + share * ratio), 0));
  const best = Math.max(...gains);
  if (!(best > LEAST_GAIN)) return undefined;
  return (
    `more tracks never move than the model expects, perhaps ${Math.round(100 * SHARES[gains.indexOf(best)])}% of them, ` +
    `which makes ${states[pause]} seem to last longer than it does. ${remedy(fitted, "a state that has a share")}`
  );
}

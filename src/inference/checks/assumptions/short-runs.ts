import { quantity } from "../../../common/words.js";
import type { Fitted } from "./fitted.js";

/** λΔt from which a state is doubted: where one switch a frame is already biased, and where any model imitates noise. */
const FASTEST = { paper: 0.75, positions: 2 };

/** Noise looks like motion that turns back at every frame. */
export function shortRuns({ motion, start, states, kind }: Fitted): string | undefined {
  const isPositions = kind.likelihood === "positions";
  const limit = (1 - 1e-6) * (isPositions ? FASTEST.positions : FASTEST.paper);
  const short = [...states.keys()].filter((s) => start[s] > 0 && motion.rates[s] * motion.dt >= limit);
  if (short.length === 0) return undefined;
  const lengths = short.map((s) => `${states[s]} ${quantity(1 / (motion.rates[s] * motion.dt), null, 2)}`);
  const finding = `a state lasts about a frame or less (in frames: ${lengths.join(", ")}), so the fit may be imitating noise`;
  if (isPositions) return `${finding}. Let a state diffuse (diffusion: fit), try fewer states, or film faster`;
  const bias = kind.switches === 1 ? ". If the motion is real, one switch a frame biases its rates" : "";
  return `${finding}${bias}. Use vjump analyse, or likelihood: positions`;
}

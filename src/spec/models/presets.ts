import { FOLLOWS_POSITIONS, type LikelihoodKind } from "../../../kernels/backend.js";
import { THRESHOLDS } from "../../findings/thresholds.js";
import { defaultRates, ratesForPositions } from "../../model/priors.js";
import type { ModelValues } from "../schema.js";

export const PRESETS = ["two-state", "three-state"] as const;

/** The `models` of a spec that fits each preset under its own name. */
export const PRESET_MODELS = Object.fromEntries(PRESETS.map((name) => [name, { extends: name }]));

const DIFFUSES = { velocity: 0, diffusion: "fit" } as const;
const MEASURED = { sigma: "fit", sigma_scatter: "fit", outliers: "fit", exposure: "fit" } as const;

/** What is fitted in their place in the plane, where there is no forward or backward. */
export const PLANE_MODELS: Record<string, ModelValues> = {
  diffusing: { states: { diffusing: DIFFUSES }, ...MEASURED },
  "run-and-pause": {
    states: { run: { velocity: "fit", cv: "fit", wander: "fit", rate: "fit" }, pause: { ...DIFFUSES, rate: "fit" } },
    ...MEASURED,
  },
};

/** Fully connected models whose priors suit any units. */
export function preset(
  name: (typeof PRESETS)[number],
  { dt, likelihood, switches }: LikelihoodKind & { dt: number },
): ModelValues {
  const isCapped = switches === 1 && !FOLLOWS_POSITIONS[likelihood];
  const [slowest, fastest] = FOLLOWS_POSITIONS[likelihood] ? ratesForPositions(dt) : defaultRates(dt);
  const rate: [number, number] = [slowest, isCapped ? THRESHOLDS.brief.biased / dt : fastest];
  if (name === "two-state") {
    return {
      states: { forward: { velocity: "positive", rate }, backward: { velocity: "negative", rate } },
      sigma: "fit",
    };
  }
  return {
    states: {
      forward: { velocity: "positive", rate, to: { backward: "fit", pause: "rest" } },
      backward: { velocity: "negative", rate, to: { forward: "fit", pause: "rest" } },
      pause: { velocity: 0, rate, to: { forward: "fit", backward: "rest" } },
    },
    sigma: "fit",
  };
}

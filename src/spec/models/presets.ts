import type { Switches } from "../../../kernels/backend.js";
import { defaultRates, ONE_SWITCH_LIMIT } from "../../model/priors.js";
import type { ModelValues } from "../schema.js";

export const PRESETS = ["two-state", "three-state"] as const;

/** The `models` of a spec that fits each preset under its own name. */
export const PRESET_MODELS = Object.fromEntries(PRESETS.map((name) => [name, { extends: name }]));

/** Fully connected models whose priors suit any units. */
export function preset(name: (typeof PRESETS)[number], dt: number, switches: Switches): ModelValues {
  const [slowest, fastest] = defaultRates(dt);
  const rate: [number, number] = [slowest, switches === 1 ? ONE_SWITCH_LIMIT / dt : fastest];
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

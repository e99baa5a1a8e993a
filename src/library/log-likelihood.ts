import type { BackendName } from "../../kernels/backend.js";
import { openBackend } from "../runner/backends.js";
import { evaluateFixed } from "../runner/evaluate.js";
import type { SpecInput } from "../spec/schema.js";

import { incrementsOf, type ModelSpec, specOf, type Tracks } from "./arguments.js";

export interface EvaluateOptions extends Pick<SpecInput, "dt" | "likelihood" | "switches" | "precision"> {
  /** `reference` by default. */
  readonly backend?: BackendName;
}

/** @param model with every parameter fixed */
export async function logLikelihood(
  model: ModelSpec,
  tracks: Tracks,
  { backend = "reference", ...settings }: EvaluateOptions,
): Promise<number> {
  const { fitting } = specOf("logLikelihood", { ...settings, data: { files: "none" }, models: { model } })
    .conditions[0];
  const [value] = await evaluateFixed(await openBackend(backend), fitting, incrementsOf(tracks));
  return value;
}

import type { BackendName } from "../../kernels/backend.js";
import { openBackend } from "../node/backends.js";
import type { SpecInput } from "../spec/schema.js";
import { evaluateFixed } from "../study/evaluate.js";
import { checkBackend, checkObject, type ModelSpec, specOf, warnOfLikelihood } from "./arguments.js";
import { cutFor, dataKeys, incrementsOf, type Tracks } from "./tracks.js";

export interface EvaluateOptions extends Pick<SpecInput, "dt" | "likelihood" | "switches" | "precision"> {
  /** `reference` by default. */
  readonly backend?: BackendName;
  /** Is told if another likelihood is used than the one given. By default Node prints that. */
  readonly onWarning?: (warning: string) => void;
}

/** @param model with every parameter fixed */
export async function logLikelihood(model: ModelSpec, tracks: Tracks, options: EvaluateOptions): Promise<number> {
  checkObject("logLikelihood: model", model, "{ states, sigma }");
  checkObject("logLikelihood: options", options, "{ dt: 0.3 }");
  const { backend = "reference", onWarning, ...settings } = options;
  checkBackend("logLikelihood", backend);
  const whole = incrementsOf(tracks);
  const { fitting } = specOf("logLikelihood", { ...settings, data: dataKeys(whole), models: { model } }).conditions[0];
  warnOfLikelihood("logLikelihood", [{ fitting }], onWarning);
  const [value] = await evaluateFixed(await openBackend(backend), fitting, cutFor(whole, fitting));
  return value;
}

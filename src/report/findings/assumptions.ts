// Whether the model that a measured dataset prefers suits it at all.

import { kindOf } from "../../inference/checks/warnings.js";
import type { DatasetReader } from "../../store/datasets.js";
import type { Run } from "../../store/study.js";
import type { Success } from "../results.js";

export function isAboutAssumptions(warning: string): boolean {
  return deniesTransport(warning);
}

export function deniesTransport(warning: string): boolean {
  return kindOf(warning) === "no transport";
}

/**
 * Each is `kind: sentence`.
 * Simulated data have none: how they break a model is what their study is about.
 */
export async function brokenAssumptions(success: Success, run: Run, _datasets: DatasetReader): Promise<string[]> {
  if (run.condition.source.kind !== "measured") return [];
  return success.fit.warnings.filter(isAboutAssumptions);
}

// Whether the model that a measured dataset prefers suits it at all.

import { DOUBT_KINDS, doubtsAbout } from "../../inference/checks/assumptions.js";
import { kindOf } from "../../inference/checks/warnings.js";
import type { DatasetReader } from "../../node/store/datasets.js";
import { fittedMotion, type Success } from "../../study/results.js";
import type { Task } from "../../study/study.js";

export function isAboutAssumptions(warning: string): boolean {
  return DOUBT_KINDS.includes(kindOf(warning));
}

/** The check for transport leans on the fit, so it settles nothing where a mislink has spoilt that. */
export function deniesTransport(doubts: readonly string[]): boolean {
  const kinds = doubts.map(kindOf);
  return kinds.includes("no transport") && !kinds.includes("stray increments");
}

/**
 * Each is `kind: sentence`, and the gravest is first.
 * Simulated data have none: how they break a model is what their study is about.
 */
export async function brokenAssumptions(success: Success, task: Task, datasets: DatasetReader): Promise<string[]> {
  if (task.condition.source.kind !== "measured") return [];
  const { fit, model } = success;
  if (fit.assumptionsChecked) return fit.warnings.filter(isAboutAssumptions);
  // Stored fits may be older than the checks.
  return doubtsAbout(fittedMotion(success, task), await datasets.of(task), task.condition.fitting, model.states);
}

// What the reading of a study's files had to say.

import { type Finding, isGrave, messagesOf } from "../../findings/finding.js";
import { findingsOfFiles } from "../../findings/stored.js";
import type { Measured, Study } from "../../study/study.js";

const MOST_WARNINGS = 40;

export function measuredSources({ conditions }: Study): Measured[] {
  return [...new Set(conditions.flatMap(({ source }) => (source.kind === "measured" ? source : [])))];
}

/** The words of the grave findings, which make the answer wrong whatever the model, and of the others. */
export function warningsAboutData(study: Study): { grave: string[]; others: string[] } {
  const [grave, others] = [true, false].map((wanted) =>
    messagesOf(findingsOfData(study).filter((one) => isGrave(one) === wanted)).slice(0, MOST_WARNINGS),
  );
  return { grave, others };
}

export function findingsOfData(study: Study): Finding[] {
  const sources = measuredSources(study);
  const warnings = sources.flatMap((source) => source.warnings);
  const typed = sources.flatMap(({ files }) => files.flatMap(({ findings = [] }) => findings));
  return findingsOfFiles(warnings, typed);
}

// What the reading of a study's files had to say.

import type { Measured, Study } from "../../study/study.js";

const MOST_WARNINGS = 40;

export function measuredSources({ conditions }: Study): Measured[] {
  return [...new Set(conditions.flatMap(({ source }) => (source.kind === "measured" ? source : [])))];
}

/** Motion that lies off the axis makes every speed wrong, whatever the model, so it is set apart to be said first. */
export function warningsAboutData(study: Study): { offAxis: string[]; others: string[] } {
  const all = [...new Set(measuredSources(study).flatMap(({ warnings }) => warnings))];
  const isOffAxis = (warning: string): boolean => warning.includes("of the motion lies off the axis");
  return {
    offAxis: all.filter(isOffAxis).slice(0, MOST_WARNINGS),
    others: all.filter((warning) => !isOffAxis(warning)).slice(0, MOST_WARNINGS),
  };
}

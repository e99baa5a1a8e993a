import type { Conclusion } from "../../report/conclusion.js";
import type { Analysis, FittedReplicate } from "../analysis.js";
import { type Spell, spellsOf } from "../runs.js";
import { type Example, examplesOf } from "./examples.js";
import { type Subject, subjectsOf } from "./subjects.js";
import { findingsOf, headlineOf } from "./words/answer.js";
import { doubtsOf } from "./words/doubts.js";
import { unsuitedOf } from "./words/unsuited.js";

/** All that the terminal and the page say of an analysis. */
export interface AnalysisReport {
  readonly analysis: Analysis;
  readonly conclusion: Required<Conclusion>;
  readonly subjects: readonly Subject[];
  readonly examples: readonly Example[];
  readonly spells: ReadonlyMap<FittedReplicate, readonly Spell[]>;
}

export function reportOf(analysis: Analysis): AnalysisReport {
  const subjects = subjectsOf(analysis);
  const examples = examplesOf(subjects);
  const conclusion = {
    unsuited: unsuitedOf(analysis),
    headline: headlineOf(analysis),
    findings: findingsOf(analysis, subjects),
    doubts: doubtsOf(analysis, examples),
  };
  return {
    analysis,
    conclusion,
    subjects,
    examples,
    spells: new Map(analysis.replicates.map((one) => [one, spellsOf(one)])),
  };
}

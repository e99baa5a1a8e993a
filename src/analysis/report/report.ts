import { usualFrames } from "../../data/dataset.js";
import { checkAnalysis, checkEnds } from "../../findings/analysis.js";
import { type Finding, isGrave, messagesOf } from "../../findings/finding.js";
import { findingsOfFiles, findingsOfFit } from "../../findings/stored.js";
import type { Conclusion } from "../../report/conclusion.js";
import type { Analysis, FittedReplicate } from "../analysis.js";
import { kindOf, runStatesOf } from "../candidates.js";
import { differs } from "../compare.js";
import { wholeTracks } from "../ends.js";
import { type Spell, spellsOf } from "../runs.js";
import { type Example, examplesOf } from "./examples.js";
import { shownMeasures } from "./labels.js";
import { type Subject, subjectsOf } from "./subjects.js";
import { answersOf, headlineOf } from "./words/answer.js";

/** All that the terminal and the page say of an analysis. */
export interface AnalysisReport {
  readonly analysis: Analysis;
  readonly conclusion: Required<Conclusion>;
  readonly findings: readonly Finding[];
  readonly subjects: readonly Subject[];
  readonly examples: readonly Example[];
  readonly spells: ReadonlyMap<FittedReplicate, readonly Spell[]>;
}

export function reportOf(analysis: Analysis): AnalysisReport {
  const subjects = subjectsOf(analysis);
  const examples = examplesOf(subjects);
  const spells = new Map(analysis.replicates.map((one) => [one, spellsOf(one)]));
  const findings = [...findingsOf(analysis, examples), ...(analysis.ends ? [] : checkEnds(runEnds(analysis, spells)))];
  const conclusion = {
    unsuited: messagesOf(findings.filter(isGrave)),
    headline: headlineOf(analysis),
    findings: answersOf(analysis, subjects),
    doubts: messagesOf(findings.filter((one) => !isGrave(one))),
  };
  return { analysis, conclusion, findings, subjects, examples, spells };
}

/** For each run that ends before its movie does, whether its track ends with it. */
function runEnds({ model }: Analysis, spells: AnalysisReport["spells"]): boolean[] {
  return [...spells].flatMap(([{ data, transports }, some]) => {
    const tracks = new Map(wholeTracks(data).map((track) => [track.name, track]));
    return some.flatMap(({ track, state }, i) => {
      const isLast = some[i + 1]?.track !== track;
      return transports && state < runStatesOf(model).length && !(isLast && tracks.get(track)?.outlastsMovie)
        ? isLast
        : [];
    });
  });
}

function findingsOf(analysis: Analysis, examples: readonly Example[]): Finding[] {
  const { model, trials, comparisons, warnings, findings = [] } = analysis;
  const replicates = analysis.replicates.map((one) => ({
    ...one,
    usualTime: usualFrames(one.data) * one.dt,
    findings: findingsOfFit(one.success.fit, one.success.model, one.outcome.task.condition.fitting),
    residuals: examples.find(({ replicate }) => replicate === one)?.fit.checks,
  }));
  const checks = checkAnalysis({
    ...analysis,
    replicates,
    runStates: runStatesOf(model),
    trials: trials.map((trial) => ({ ...trial, kind: kindOf(trial.model) })),
    unlikeInNoise: comparisons.filter((row) => row.measure === "sigma" && differs(row)).map(({ group }) => group),
    measures: shownMeasures(analysis),
    ofFiles: findingsOfFiles(warnings, findings),
  });
  return [...checks];
}

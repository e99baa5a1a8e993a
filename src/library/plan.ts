import { openSource, runPlan } from "../node/plan.js";
import { type PlanRow, rowsOf } from "../planning/output/plan.js";
import { type QuestionInput, readQuestion, type VariableName } from "../planning/question.js";
import { checkRunOptions, checkTexts, isObject, isText, specOf, wrongArgument } from "./arguments.js";
import type { StudyOptions } from "./run-study.js";

export type { PlanRow };

/** `onProgress` is told of each batch of fits in turn. `out` is `results/NAME-plan` by default. */
export interface PlanOptions extends QuestionInput, StudyOptions {}

export interface PlanResult {
  readonly out: string;
  readonly vary: VariableName;
  /** The value that serves, with its 95% interval. Null if none in the range does. */
  readonly answer: { readonly value: number; readonly low: number; readonly high: number } | null;
  /** The answer in words, then what it rests on or what holds it back, and then the reasons for doubt. */
  readonly sentence: string;
  readonly findings: readonly string[];
  readonly doubts: readonly string[];
  readonly rows: PlanRow[];
}

/** Does what `vjump plan` does. `source` is a spec as `runStudy` takes it, or the folder of an analysis. */
export async function plan(source: string | object, options: PlanOptions): Promise<PlanResult> {
  if (!isText(source) && !isObject(source)) throw wrongArgument("plan: source", "a path, a name or a spec", source);
  checkRunOptions("plan", options);
  const { set = [], out, backend, workers, signal, onProgress, onWarning, ...asked } = options;
  checkTexts("plan: set", set, 'a list such as ["data.tracks=10"]');
  const question = readQuestion(asked, (key) => key);
  const opened = isText(source)
    ? await openSource(source, question, set)
    : { load: (changes: readonly string[]) => specOf("study", source, [...set, ...changes]) };

  const made = await runPlan(opened, question, { out, backend, workers, signal, onProgress, onWarning });
  const { answer, conclusion } = made;
  return {
    out: made.out,
    vary: made.variable.name,
    answer: answer ? { value: answer.value, low: answer.low, high: answer.high } : null,
    sentence: conclusion.headline,
    findings: conclusion.findings,
    doubts: conclusion.doubts,
    rows: rowsOf(made),
  };
}

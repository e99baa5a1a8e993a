import type { Condition, Simulation } from "../../spec/spec.js";
import type { Question } from "../question.js";
import type { Pilot } from "../source.js";
import type { Trials } from "../trials.js";
import type { Variable } from "../variables.js";

/** What a goal has to work with. */
export interface Setting {
  readonly question: Question;
  readonly variable: Variable;
  readonly pilot?: Pilot;
  /** The experiment as it stands, and at another value of the variable. */
  readonly own: Condition<Simulation>;
  conditionAt(value: number): Condition<Simulation>;
  readonly trials: Trials;
}

/** What makes an experiment a success. Each function looks at the first `count` experiments at a value. */
export interface Goal {
  /** Completes "400 increments …", as in `estimate speed within 10%`. */
  readonly words: string;
  /** Sentences on what it assumes, and on why that may be wrong. */
  readonly notes: readonly string[];
  readonly doubts: readonly string[];
  successes(value: number, count: number): Promise<number>;
  /** Sentences on why experiments miss. */
  obstacle(value: number, count: number): Promise<string[]>;
}

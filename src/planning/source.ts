import { InputError } from "../common/errors.js";
import { grouped } from "../common/words.js";
import { isDrawn } from "../model/truth.js";
import type { Condition, Simulation, Spec } from "../spec/spec.js";

/** How much replicates truly differ in a quantity: the standard deviation of its log. */
export interface Scatter {
  readonly sd: number;
  /** Where it was estimated, its 95% interval and the files that it rests on. */
  readonly estimate?: { readonly low: number; readonly high: number; readonly files: number };
}

/** What a plan takes for the truth, and for the experiment as it stands: a spec, or a pilot that stands in for one. */
export interface Source {
  /** The spec with these changes, each as `key.path=value`. */
  load(set: readonly string[]): Spec;
  readonly pilot?: Pilot;
}

export interface Pilot {
  /** Whether a velocity's sign means anything. */
  readonly directed: boolean;
  readonly timeUnit: string | null;
  /** In the reference group. */
  readonly replicates: number;
  /** A sentence on what was taken from it. */
  readonly description: string;
  /** Nothing where its files cannot tell. */
  scatterOf(name: string): Scatter | undefined;
  /** What the reference group lacks, such as `no transport`, where that leaves a measure or parameter without a truth. */
  whyUnknown(name: string): string | undefined;
}

/** The one condition of a spec that simulates. */
export function conditionOf({ origin, variables, conditions }: Spec): Condition<Simulation> {
  const [condition] = conditions;
  const { source, fitting, values } = condition;
  if (source.kind !== "simulated") {
    const remedy = "Give it a data.truth, or plan from the folder that `vjump analyse` writes for these files.";
    throw new InputError(origin, `a plan needs a truth to simulate, and this spec reads files. ${remedy}`);
  }
  if (conditions.length > 1) {
    const first = variables.map((name, v) => `${name}: ${values[v]}`).join(", ");
    const remedy = `Choose one, as in --set 'sweep=[{ ${first} }]'.`;
    throw new InputError(
      origin,
      `a plan needs one condition, and this sweep has ${grouped(conditions.length)}. ${remedy}`,
    );
  }
  if (isDrawn(source.truth))
    throw new InputError(origin, "a plan needs one truth, and this one has a range. Give a number in its place.");
  if (fitting.models.length === 0)
    throw new InputError(`${origin}:1: models`, "this is missing; expected a model to fit.");
  return { ...condition, source };
}

import { z } from "zod";
import { InputError, suggest } from "../common/errors.js";
import { CRITERIA, type Criterion } from "../inference/criteria.js";

const VARIABLES = ["data.increments", "data.tracks", "replicates", "dt"] as const;
export type VariableName = (typeof VARIABLES)[number];

/** What a plan is asked. Give one of `select`, `within` and `detect`. */
export interface QuestionInput {
  /** What to find. By default `replicates` for `detect`, and else `data.tracks` for a pilot and `data.increments` for a spec. */
  readonly vary?: VariableName;
  /** Success is that `criterion` selects this model. */
  readonly select?: string;
  readonly criterion?: Criterion;
  /** Success is that a parameter or measure is estimated within this share of its truth, as in `{ speed: 0.1 }`. */
  readonly within?: Readonly<Record<string, number>>;
  /** Success is that a group with this multiple of a measure differs at p < 0.05, as in `{ speed: 0.8 }`. */
  readonly detect?: Readonly<Record<string, number>>;
  /** The share of experiments that must succeed. */
  readonly power?: number;
  readonly range?: readonly [low: number, high: number];
  /** In each group, while something else is varied. */
  readonly replicates?: number;
  /** The standard deviation, among replicates, of the log of their true values. */
  readonly scatter?: number;
  /** The model that estimates, for `within` and `detect`. */
  readonly model?: string;
  /** The experiments to simulate near the answer. */
  readonly datasets?: number;
}

export interface Question extends QuestionInput {
  readonly power: number;
  readonly datasets: number;
  /** How the user wrote a key, for a message: as a flag or as an option. */
  readonly spelt: (key: keyof QuestionInput) => string;
}

const GOALS = ["select", "within", "detect"] as const;

function numberWhere(expected: string, isRight: (value: number) => boolean): z.ZodType<number> {
  return z.number(`expected ${expected}.`).refine(isRight, `expected ${expected}.`);
}

function whole(least: number, most: number): z.ZodType<number> {
  return numberWhere(`a whole number from ${least} to ${most}`, (n) => Number.isInteger(n) && n >= least && n <= most);
}

function oneOf<const Words extends readonly [string, ...string[]]>(words: Words): z.ZodType<Words[number]> {
  return z.enum(words, { error: ({ input }) => `"${String(input)}" is not known. ${suggest(String(input), words)}` });
}

function named(value: z.ZodType<number>): z.ZodType<Record<string, number>> {
  const expected = "expected one name with its number.";
  return z.record(z.string(), value, expected).refine((map) => Object.keys(map).length === 1, expected);
}

const name = z.string("expected the name of a model.");
const end = numberWhere("two numbers above 0", (value) => value > 0);

const schema = z.strictObject({
  vary: oneOf(VARIABLES).optional(),
  select: name.optional(),
  criterion: oneOf(CRITERIA).optional(),
  within: named(numberWhere("a margin above 0 and at most 1, as in 0.1 for 10%", (x) => x > 0 && x <= 1)).optional(),
  detect: named(numberWhere("a ratio above 0 other than 1, as in 0.8", (x) => x > 0 && x !== 1)).optional(),
  power: numberWhere("a share from 0.1 to 0.99, such as 0.8", (x) => x >= 0.1 && x <= 0.99).default(0.8),
  range: z
    .tuple([end, end], "expected two numbers, the low and the high.")
    .refine(([low, high]) => low <= high, "the lower number comes first.")
    .optional(),
  replicates: whole(2, 10_000).optional(),
  scatter: numberWhere("a number from 0 to 3, as in 0.15 for about 15%", (x) => x >= 0 && x <= 3).optional(),
  model: name.optional(),
  datasets: whole(50, 100_000).default(1000),
});

export function readQuestion(input: unknown, spelt: Question["spelt"]): Question {
  const { data, error } = schema.safeParse(input);
  if (error) {
    const [issue] = error.issues;
    if (issue.code !== "unrecognized_keys")
      throw new InputError(spelt(issue.path[0] as keyof QuestionInput), issue.message);
    throw new InputError(
      "plan",
      `"${issue.keys[0]}" is no option. ${suggest(issue.keys[0], Object.keys(schema.shape))}`,
    );
  }
  if (GOALS.filter((goal) => data[goal] !== undefined).length !== 1)
    throw new InputError("plan", `give one goal: ${spelt("select")}, ${spelt("within")} or ${spelt("detect")}.`);

  // An option that would have no effect is refused, since the user believes that it has one.
  const variesReplicates = data.vary === "replicates" || (data.detect !== undefined && !data.vary);
  const selects = data.select !== undefined;
  const needs: [key: keyof QuestionInput, isMet: boolean, what: string][] = [
    ["criterion", selects, spelt("select")],
    ["model", !selects, `${spelt("within")} or ${spelt("detect")}`],
    ["scatter", variesReplicates || data.detect !== undefined, `${spelt("detect")}, or when replicates are varied`],
    [
      "replicates",
      !variesReplicates && data.detect !== undefined,
      `${spelt("detect")}, while something else is varied`,
    ],
  ];
  for (const [key, isMet, what] of needs)
    if (data[key] !== undefined && !isMet) throw new InputError(spelt(key), `this has a use only with ${what}.`);
  if (selects && variesReplicates)
    throw new InputError(
      spelt("vary"),
      "a model is selected on one dataset, so vary data.tracks in place of replicates.",
    );
  return { ...data, spelt };
}

// The shape of one condition's spec. What depends on several keys at once is checked where they are read.

import { z } from "zod";
import { LIKELIHOODS, PRECISIONS } from "../../kernels/backend.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import { AXES, COLUMN_ROLES, FILLED, FRAME_RANGE, frameRange, GROUPINGS, VALUE_KINDS } from "../data/options.js";
import { CRITERIA } from "../inference/criteria.js";

/** Gives every way of being wrong the same message, which says what would be right. */
function expecting(what: string): { error: string } {
  return { error: `expected ${what}` };
}

function count(least: number, most = Number.MAX_SAFE_INTEGER, limit = ""): z.ZodNumber {
  const wanted = expecting(`a whole number, ${least} or more`);
  return z
    .number(wanted)
    .min(least, wanted)
    .max(most, expecting(`no more than ${grouped(most)}${limit}`))
    .int(wanted);
}

function oneOf<const Words extends readonly [string, ...string[]]>(words: Words) {
  return z.enum(words, expecting(`one of ${words.join(", ")}`));
}

function listOf<Item extends z.ZodType>(item: Item) {
  return z.array(item, expecting("a list, such as [a, b]"));
}

function mapOf<Item extends z.ZodType>(item: Item) {
  return z.record(z.string(), item, expecting("a map of names"));
}

const positive = z.number(expecting("a number above 0")).positive(expecting("a number above 0"));
const label = z.union([z.string(), z.number(), z.boolean()], expecting("a name"));

function parameter<const Words extends readonly [string, ...string[]]>(...words: Words) {
  const choices = [z.number(), z.tuple([z.number(), z.number()]), z.enum(words)] as const;
  return z.union(choices, expecting(`a number, [low, high] or ${words.join(", ")}`));
}

const state = z.strictObject({
  velocity: parameter("fit", "positive", "negative").describe("Length per time. In the plane, a speed."),
  rate: parameter("fit").optional().describe("The rate of leaving this state, per time. Left out if it is never left."),
  to: mapOf(parameter("fit", "rest"))
    .optional()
    .describe("The probability of each next state. Those not listed are 0."),
  diffusion: parameter("fit")
    .optional()
    .describe("Length² per time. A model with it needs switches: all, or likelihood: positions or camera."),
  spread: parameter("fit").optional().describe("The standard deviation of a run's velocity about the state's."),
  cv: parameter("fit").optional().describe("The spread as a share of the state's speed. A state has one or the other."),
  wander: parameter("fit")
    .optional()
    .describe("The rate at which a run forgets its velocity, or in the plane its direction."),
  share: parameter("fit").optional().describe("The share of tracks that stay in this state. It has no rate or to."),
  like: z
    .string()
    .optional()
    .describe("Another state, whose switches this one makes too, and whose arrivals it shares."),
});

const model = z.strictObject({
  states: mapOf(state).optional(),
  sigma: parameter("fit").optional().describe("The standard deviation of a measured position."),
  outliers: parameter("fit").optional().describe("The probability that an increment tells nothing, as at a mislink."),
  exposure: parameter("fit").optional().describe("The share of dt over which a position is averaged."),
  sigma_scatter: parameter("fit").optional().describe("The standard deviation of log sigma among tracks."),
  diffusion_scatter: parameter("fit").optional().describe("The standard deviation of log diffusion among tracks."),
  order: listOf(z.union([label, listOf(label)]))
    .optional()
    .describe("Parameters that must ascend."),
  extends: label.optional().describe("Another model, or the preset two-state or three-state."),
  fix: mapOf(z.number(expecting("a number")))
    .optional()
    .describe("Values for parameters that it estimates."),
  priors: mapOf(
    z.union(
      [z.tuple([z.number(), z.number()]), z.enum(["fit", "positive", "negative"])],
      expecting("[low, high], fit, positive or negative"),
    ),
  )
    .optional()
    .describe("Other priors for parameters that it estimates."),
  start: listOf(mapOf(z.number(expecting("a number"))))
    .optional()
    .describe("Sets of values for its estimated parameters. The optimiser also climbs from the likeliest."),
});

const point = z.tuple([z.number(), z.number()], expecting("two numbers, as in [12.5, 40]"));

/** What all files share, unless one has its own. */
const reading = {
  origin: point.optional().describe("The cell body, in the file's own units. Forward is away from it."),
  scale: positive.optional().describe("Multiplies every position."),
  sheet: label.optional().describe("The sheet of a workbook, by its name or its number from 1."),
};

const fileEntry = z.strictObject({
  file: label,
  ...reading,
  part: label.optional().describe("Takes only this part of a pooled table."),
  dataset: label.optional().describe("Files with the same name here are pooled into one dataset."),
});

const files = expecting("a list of files, each a path or a map such as { file: a.csv, scale: 0.1 }");

const size = count(1, LIMITS.increments, ", the limit on increments in a dataset");

const missed = expecting("a share of the frames, from 0 to 0.9");

const data = z.strictObject({
  truth: model.optional().describe("The model to simulate. A [low, high] in it is drawn for each dataset."),
  truths: mapOf(model).optional().describe("Several, in place of truth. Their names are the sweep variable generator."),
  datasets: count(1, LIMITS.fits, ", the limit on fits in a study").optional(),
  increments: z
    .union([size, listOf(size).min(1)], expecting("a whole number, 1 or more, or a list of them"))
    .optional()
    .describe("Per track. Tracks take the lengths of a list in turn."),
  tracks: size.optional().describe("Per dataset."),
  dimensions: z.literal([1, 2], expecting("1, or 2 for the plane")).optional(),
  missed: z.number(missed).min(0, missed).max(0.9, missed).optional().describe("The share of frames that are missed."),
  files: z
    .union([label, listOf(z.union([label, fileEntry])).min(1)], files)
    .optional()
    .describe("Relative to the spec."),
  per: oneOf(GROUPINGS).optional().describe("What makes one dataset."),
  values: oneOf(VALUE_KINDS).optional(),
  columns: z.strictObject(Object.fromEntries(COLUMN_ROLES.map((role) => [role, label.optional()]))).optional(),
  axis: oneOf(AXES).optional(),
  ...reading,
  decimal: oneOf(["point", "comma"]).optional(),
  encoding: z.string(expecting("the name of an encoding")).optional(),
  min_frames: size.optional().describe("Leaves out tracks that are seen in fewer frames."),
  frames: z
    .union([z.string(), z.tuple([z.number(), z.number()])], expecting(FRAME_RANGE))
    .refine(frameRange, expecting(FRAME_RANGE))
    .optional(),
  filled: oneOf(FILLED).optional().describe("Whether positions that a tracker filled in become missed frames."),
});

const draws = (least: number): z.ZodNumber => count(least, LIMITS.draws, ", the limit on draws in a fit");

const mcmc = z.strictObject({
  chains: count(1, 1024).default(4),
  burnin: draws(0).default(10_000),
  updates: count(0, 10_000).default(10).describe("Stages of the burn-in. The proposal adapts after each."),
  samples: draws(2).default(10_000),
  scale: positive.default(1).describe("Multiplies the proposal's covariance."),
  start: oneOf(["mle", "prior", "truth"]).default("mle"),
  extend: count(0, 100).default(3).describe("How often unconverged chains may run on."),
});

export const importanceSchema = z.strictObject({
  ess: draws(1).default(1000).describe("The effective sample size to stop at."),
  limit: draws(1).default(50_000).describe("The evaluations after which it gives up, and runs MCMC."),
});

const starts = z.union([z.literal("auto"), count(0, 100_000)], expecting("auto, or a whole number from 1 to 100,000"));

const test = z.strictObject({
  simpler: label.describe("The model to simulate from, which must be nested in the richer."),
  richer: label,
  replicates: count(1, LIMITS.fits / 2)
    .default(199)
    .describe("Datasets to simulate for each that is tested."),
});

export const specSchema = z.strictObject({
  name: label.optional(),
  seed: z.int(expecting("a whole number")).default(1),
  dt: positive.describe("The time between frames."),
  sweep: z
    .unknown()
    .optional()
    .describe(
      "A map of lists or { from, to, steps, scale } (every combination), or a list of maps. Use a value as $name.",
    ),
  data,
  models: mapOf(model).optional(),
  likelihood: oneOf(LIKELIHOODS).default("track").describe("camera is the one for measured tracks."),
  precision: oneOf(PRECISIONS)
    .optional()
    .describe("One sigma for all tracks (common, the default), or a multiple of it for each."),
  switches: z
    .literal([1, 2, "all"], expecting("1, 2 or all"))
    .default(1)
    .describe("Switches allowed between two frames."),
  method: oneOf(["mcmc", "importance", "optimize"]).default("mcmc"),
  optimize: z.strictObject({ starts: starts.default("auto") }).prefault({}),
  mcmc: mcmc.prefault({}),
  // A default here would change the manifest of every study that does not use it.
  importance: importanceSchema.optional(),
  criteria: listOf(oneOf(CRITERIA)).min(1, expecting("at least one criterion")).default(["AIC", "BIC"]),
  tests: listOf(test).optional().describe("Bootstrap likelihood-ratio tests of one model against a simpler one."),
  save: listOf(oneOf(["draws", "states"])).default([]),
});

/** A spec as a program may give it. */
export type SpecInput = z.input<typeof specSchema>;
export type SpecValues = z.output<typeof specSchema>;
export type ModelValues = z.output<typeof model>;
export type StateValues = z.output<typeof state>;

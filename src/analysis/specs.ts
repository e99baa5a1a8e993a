// How an analysis has its models fitted.

import type { Experiment } from "../data/experiment/read-experiment.js";
import type { FileEntry, ReadOptions } from "../data/options.js";
import { THRESHOLDS } from "../findings/thresholds.js";
import type { Screening } from "../inference/fit.js";
import { estimated, type Model } from "../model/model.js";
import { fittingOf } from "../spec/fitting.js";
import type { Fitting } from "../spec/spec.js";
import { type Filming, modelSpec, type Named, type Variant, variantNamed } from "./variants.js";

/** Values of a model's parameters, by name. */
export type Values = Readonly<Record<string, number>>;

/** The files of an experiment, and how to read them. */
export interface TrackFiles extends Pick<Experiment, "replicates"> {
  readonly name: string;
  readonly reading: ReadOptions;
  readonly exposure?: number;
}

export const CAMERA = { likelihood: "camera", switches: "all" } as const;

/** For a quick maximum of one variant, from the likeliest of `guesses`. */
export function screeningOf(
  variant: Variant,
  dt: number,
  filming: Filming,
  guesses: Values[],
  how: (model: Model) => Screening,
): Fitting {
  const models = { [variant.kind]: modelSpec(variant, dt, filming) };
  const fitting = fittingOf({ dt, models, likelihood: "camera", method: "optimize" }, "analyse");
  const [model] = fitting.models;
  const start = guesses.map((guess) => Object.fromEntries(estimated(model).map(({ name }) => [name, guess[name]])));
  return { ...fitting, models: [{ ...model, start }], screening: how(model) };
}

/** The replicates' files, for each frame interval in turn. */
export function byInterval({ replicates }: TrackFiles): { interval: number; files: FileEntry[] }[] {
  return [...new Set(replicates.map(({ dt }) => dt))].map((interval) => ({
    interval,
    files: replicates.flatMap(({ dt, files }) => (dt === interval ? files : [])),
  }));
}

/** From this many increments a draw is dear, and an interval so narrow that its Monte Carlo error is under 2% of a value. */
const LARGE = 50_000;

/**
 * One model's posterior on every replicate. There is a condition for each frame interval.
 *
 * @param maxima of the replicates, from which each finds its own again
 * @param increments of the smallest replicate
 */
export function posteriorSpec(
  tracks: TrackFiles,
  chosen: Named,
  filming: Filming,
  maxima: readonly Values[],
  increments = 0,
): object {
  const conditions = byInterval(tracks).map((one) => ({
    ...one,
    models: { [chosen.model]: { ...modelSpec(variantNamed(chosen), one.interval, filming), start: maxima } },
  }));
  const single = conditions.length === 1 ? conditions[0] : undefined;
  const { dt: _, ...options } = tracks.reading;
  return {
    name: literal(tracks.name),
    ...(!single && { sweep: conditions }),
    dt: single?.interval ?? "$interval",
    data: { files: single ? literal(single.files) : "$files", ...literal(options) },
    models: single?.models ?? "$models",
    likelihood: "camera",
    method: "importance",
    optimize: { starts: 0 },
    // Chains run only where the weights fail, and then on a model that the replicate cannot support.
    importance: { ess: increments < LARGE ? 700 : THRESHOLDS.posterior.ess, limit: 20_000 },
    mcmc: { burnin: 2500, samples: 2500, extend: 1 },
    criteria: ["BIC"],
    save: ["draws"],
  };
}

/** Keeps users' text that starts with `$` from being read as a sweep variable. */
function literal<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value), (_, part) =>
    typeof part === "string" ? part.replace(/^\$/, "$$$$") : part,
  );
}

// How an analysis has its models fitted.

import type { Experiment } from "../data/experiment/read-experiment.js";
import type { FileEntry, ReadOptions } from "../data/options.js";
import { fittingOf } from "../spec/fitting.js";
import type { Fitting } from "../spec/spec.js";
import { type Candidate, modelSpec } from "./candidates.js";

/** Values of a model's parameters, by name. */
export type Values = Readonly<Record<string, number>>;

/** The files of an experiment, and how to read them. */
export interface TrackFiles extends Pick<Experiment, "replicates"> {
  readonly name: string;
  readonly reading: ReadOptions;
}

const LIKELIHOOD = { likelihood: "positions", precision: "track" } as const;

/** For one model's maximum, from the likeliest of `guesses` and from `starts` places that the optimiser draws. */
export function climbing(candidate: Candidate, dt: number, guesses: Values[], starts: number): Fitting {
  const models = { [candidate]: { ...modelSpec(candidate, dt), start: guesses } };
  return fittingOf({ dt, models, ...LIKELIHOOD, method: "optimize", optimize: { starts } }, "analyse");
}

/** The replicates' files, for each frame interval in turn. */
export function byInterval({ replicates }: TrackFiles): { interval: number; files: FileEntry[] }[] {
  return [...new Set(replicates.map(({ dt }) => dt))].map((interval) => ({
    interval,
    files: replicates.flatMap(({ dt, files }) => (dt === interval ? files : [])),
  }));
}

/**
 * One model's posterior on every replicate. There is a condition for each frame interval.
 *
 * @param maxima of the replicates, from which each finds its own again
 */
export function posteriorSpec(tracks: TrackFiles, model: Candidate, maxima: readonly Values[]): object {
  const conditions = byInterval(tracks).map((one) => ({
    ...one,
    models: { [model]: { ...modelSpec(model, one.interval), start: maxima } },
  }));
  const single = conditions.length === 1 ? conditions[0] : undefined;
  const { dt: _, ...options } = tracks.reading;
  return {
    name: literal(tracks.name),
    ...(!single && { sweep: conditions }),
    dt: single?.interval ?? "$interval",
    data: { files: single ? literal(single.files) : "$files", ...literal(options) },
    models: single?.models ?? "$models",
    ...LIKELIHOOD,
    method: "importance",
    optimize: { starts: maxima.length > 0 ? 0 : "auto" },
    // Chains run only where the weights fail, and then on a model that the replicate cannot support.
    importance: { limit: 20_000 },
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

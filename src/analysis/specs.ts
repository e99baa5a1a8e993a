// The specs that an analysis writes for itself.

import type { Experiment } from "../data/experiment/read-experiment.js";
import type { ReadOptions } from "../data/options.js";
import { parseSpec } from "../spec/load.js";
import type { Spec } from "../spec/spec.js";
import { type Candidate, modelSpec } from "./candidates.js";

/** Values of a model's parameters, by name. */
export type Values = Readonly<Record<string, number>>;

/** The files of an experiment, and how to read them. */
export interface TrackFiles extends Pick<Experiment, "replicates"> {
  readonly name: string;
  readonly reading: ReadOptions;
}

const LIKELIHOOD = { likelihood: "positions", precision: "track" };

/** One model's maximum on one dataset, which the caller supplies. */
export function searchSpec(candidate: Candidate, dt: number, start: readonly Values[], starts: number): object {
  const models = { [candidate]: { ...modelSpec(candidate, dt), start } };
  return { dt, data: { files: "-" }, models, ...LIKELIHOOD, method: "optimize", optimize: { starts } };
}

/**
 * One model's posterior on every replicate. There is a condition for each frame interval.
 *
 * @param maxima of the replicates, from which each finds its own again
 */
export function posteriorSpec(
  { name, replicates, reading }: TrackFiles,
  model: Candidate,
  maxima: readonly Values[],
): object {
  const conditions = [...new Set(replicates.map(({ dt }) => dt))].map((dt) => ({
    interval: dt,
    files: replicates.flatMap((replicate) => (replicate.dt === dt ? replicate.files : [])),
    models: { [model]: { ...modelSpec(model, dt), start: maxima } },
  }));
  const single = conditions.length === 1 ? conditions[0] : undefined;
  const { dt: _, ...options } = reading;
  return {
    name: literal(name),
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

/** The user wrote no spec, so an error must not cite a line of one. */
export function specFrom(values: object): Spec {
  const spec = parseSpec(JSON.stringify(values), { origin: "analyse" });
  return {
    ...spec,
    conditions: spec.conditions.map((one) => ({ ...one, source: { ...one.source, place: "analyse" } })),
  };
}

/** Keeps users' text that starts with `$` from being read as a sweep variable. */
function literal<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value), (_, part) =>
    typeof part === "string" ? part.replace(/^\$/, "$$$$") : part,
  );
}

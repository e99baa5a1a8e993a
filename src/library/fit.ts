import type { BackendName, LikelihoodName } from "../../kernels/backend.js";
import { type Criterion, criterionValue, select } from "../inference/criteria.js";
import type { Fit } from "../inference/fit.js";
import { type FailedFit, fitDataset } from "../inference/fit-dataset.js";
import { Random } from "../model/random.js";
import { openBackend } from "../node/backends.js";
import { PLANE_MODELS, PRESET_MODELS } from "../spec/models/presets.js";
import type { SpecInput } from "../spec/schema.js";
import { addressOf } from "../study/prepare.js";
import { checkBackend, checkObject, specOf, warnOfLikelihood } from "./arguments.js";
import { cutFor, dataKeys, incrementsOf, type Tracks } from "./tracks.js";

export interface FitOptions extends Omit<SpecInput, "name" | "sweep" | "data" | "save"> {
  /** `simd` by default. */
  readonly backend?: BackendName;
  /** Is told if another likelihood is used than the one given. By default Node prints that. */
  readonly onWarning?: (warning: string) => void;
}

export interface ScoredFit extends Fit {
  readonly criteria: Partial<Record<Criterion, number>>;
  /** By parameter: one array of draws for each chain, or one in all from importance sampling. Empty under `optimize`. */
  readonly draws: Record<string, Float64Array[]>;
}

export interface FitResult {
  readonly fits: (ScoredFit | FailedFit)[];
  /** The name of the model that each criterion selects. Empty if a fit failed. */
  readonly selected: Partial<Record<Criterion, string>>;
  /** The one that was used. */
  readonly likelihood: LikelihoodName;
}

/** Fits models, by default the two presets, to tracks taken together. It works on this thread, and stores nothing. */
export async function fit(tracks: Tracks, options: FitOptions): Promise<FitResult> {
  checkObject("fit: options", options, "{ dt: 0.3 }");
  const whole = incrementsOf(tracks);
  const {
    backend = "simd",
    models = whole.incrementsY ? PLANE_MODELS : PRESET_MODELS,
    onWarning,
    ...settings
  } = options;
  checkBackend("fit", backend);
  const { criteria, conditions } = specOf("fit", { ...settings, models, data: dataKeys(whole) });
  const [{ fitting }] = conditions;
  warnOfLikelihood("fit", conditions, onWarning);
  const data = cutFor(whole, fitting);
  const likelihood = (await openBackend(backend)).load([data], fitting);
  const subject = { data, random: new Random("fit", fitting.seed, addressOf(data)) };
  const draws = new Map<string, Float64Array[][]>();
  const fits = await fitDataset(likelihood, subject, fitting.models, fitting, ({ name }, values) => {
    draws.set(name, values);
  }).finally(() => likelihood.release());

  const scoreOf = (one: Fit) => ({
    k: one.estimates.length,
    n: data.increments.length,
    logLikelihood: one.logLikelihood,
    logEvidence: one.importance?.logEvidence,
  });
  const scores = fits.flatMap((one) => (one.status === "failed" ? [] : scoreOf(one)));
  const chosen = criteria.flatMap((name) => {
    const best = scores.length === fits.length ? fits[select(name, scores)] : undefined;
    return best ? [[name, best.model]] : [];
  });
  const scored = (one: Fit): ScoredFit => ({
    ...one,
    criteria: Object.fromEntries(criteria.map((name) => [name, criterionValue(name, scoreOf(one))])),
    draws: Object.fromEntries((draws.get(one.model) ?? []).map((chains, i) => [one.estimates[i].parameter, chains])),
  });
  return {
    fits: fits.map((one) => (one.status === "failed" ? one : scored(one))),
    selected: Object.fromEntries(chosen),
    likelihood: fitting.likelihood,
  };
}

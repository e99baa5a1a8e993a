import type { Increments, Likelihood, Query } from "../../kernels/backend.js";
import { messageOf } from "../common/errors.js";
import { estimated, type Model } from "../model/model.js";
import type { Random } from "../model/random.js";
import type { Fit, FitSettings, Screening } from "./fit.js";
import { drive, type Fitter, together } from "./fitter.js";
import { ModelFit } from "./model-fit.js";
import { screen } from "./screening.js";

export interface FailedFit {
  readonly model: string;
  readonly status: "failed";
  readonly cause: string;
}

export interface Subject {
  readonly data: Increments;
  readonly random: Random;
  /** The model that the data were simulated from. */
  readonly truth?: Model;
  /** Its fits of some of the models, from an earlier study. */
  readonly kept?: readonly Fit[];
}

/** Is lent each fit's draws, as [k][chains][samples], before they are dropped. */
export type DrawsListener = (model: Model, draws: Float64Array[][]) => void | Promise<void>;

/**
 * Fits every model to one dataset. A fit that fails takes no other with it, unless the fault is the device's.
 *
 * @param likelihood has the subject's data loaded
 */
export async function fitDataset(
  likelihood: Likelihood,
  { data, random, truth, kept }: Subject,
  models: readonly Model[],
  settings: FitSettings,
  onDraws?: DrawsListener,
): Promise<(Fit | FailedFit)[]> {
  const run = <Result>(fitter: Fitter<Result, Query>): Promise<Result> =>
    drive(fitter, (queries, out) => likelihood.evaluate(queries, out));
  const { screening } = settings;
  if (screening) {
    function* attempt(model: Model, how: Screening): Fitter<Fit | FailedFit, Query> {
      try {
        return yield* screen(model, data, settings, how);
      } catch (error) {
        return failedFit(model, messageOf(error));
      }
    }
    return run(together(models.map((model) => attempt(model, screening))));
  }
  const [fits, failures] = [new Map<Model, ModelFit>(), new Map<Model, string>()];
  const others = (model: Model): ModelFit[] => [...fits].flatMap(([key, fit]) => (key === model ? [] : fit));

  function* guarded<Result>(
    model: Model,
    step: (fit: ModelFit) => Fitter<Result, Query>,
  ): Fitter<Result | undefined, Query> {
    if (failures.has(model)) return undefined;
    try {
      const fit = fits.get(model) ?? new ModelFit(model, data, settings, random.branch(model.name), truth);
      fits.set(model, fit);
      return yield* step(fit);
    } catch (error) {
      fits.delete(model);
      failures.set(model, messageOf(error));
      return undefined;
    }
  }

  // Smaller models go first, so that a richer one can start from their maxima.
  const ascending = models.toSorted((a, b) => estimated(a).length - estimated(b).length);
  for (const model of ascending) {
    const earlier = kept?.find((one) => one.model === model.name);
    await run(guarded(model, (fit) => fit.maximise(others(model), earlier)));
    await run(guarded(model, (fit) => fit.sample()));
    // The maximum is known in double precision already, so every one is checked, before anything of its fit is kept.
    const top = likelihood.verify && fits.get(model)?.top();
    if (top) await likelihood.verify?.([top], [top.logLikelihood]);
    const sampled = fits.get(model)?.takeDraws();
    if (sampled) await onDraws?.(model, sampled.draws);
  }
  // A rise in one model may have to be passed on to another.
  for (let pass = 0, rose = true; rose && pass < models.length; pass++) {
    rose = false;
    for (const model of ascending) if (await run(guarded(model, (fit) => fit.reachNested(others(model))))) rose = true;
  }
  return models.map((model) => fits.get(model)?.result() ?? failedFit(model, failures.get(model) ?? ""));
}

export function failedFit(model: Model, cause: string): FailedFit {
  return { model: model.name, status: "failed", cause };
}

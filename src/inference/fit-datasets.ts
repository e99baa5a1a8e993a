import type { Increments, Likelihood, Query } from "../../kernels/backend.js";
import { messageOf } from "../common/errors.js";
import { estimated, type Model } from "../model/model.js";
import type { Random } from "../model/random.js";
import { drive, type Fitter, together } from "./fitter.js";
import { type Fit, type FitSettings, ModelFit, type Screening } from "./model-fit.js";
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
export type DrawsListener = (subject: number, model: Model, draws: Float64Array[][]) => void | Promise<void>;

/**
 * Fits every model to every dataset, and returns [datasets][models]. The datasets go through each step side by side,
 * so a GPU sees large batches. A fit that fails takes no other with it.
 *
 * @param likelihood has the subjects' data loaded, in order
 */
export async function fitDatasets(
  likelihood: Likelihood,
  subjects: readonly Subject[],
  models: readonly Model[],
  settings: FitSettings,
  onDraws?: DrawsListener,
): Promise<(Fit | FailedFit)[][]> {
  const { screening } = settings;
  if (screening) {
    function* attempt(model: Model, i: number, how: Screening): Fitter<Fit | FailedFit, Query> {
      try {
        return yield* screen(model, subjects[i].data, i, settings, how);
      } catch (error) {
        return failedFit(model, messageOf(error));
      }
    }
    const all = subjects.map((_, i) => together(models.map((model) => attempt(model, i, screening))));
    return drive(together(all), (queries, out) => likelihood.evaluate(queries, out));
  }
  const fits = subjects.map(() => new Map<Model, ModelFit>());
  const failures = subjects.map(() => new Map<Model, string>());
  const others = (i: number, model: Model): ModelFit[] =>
    [...fits[i]].flatMap(([key, fit]) => (key === model ? [] : fit));

  function* guarded<Result>(model: Model, i: number, step: Step<Result>): Fitter<Result | undefined, Query> {
    if (failures[i].has(model)) return undefined;
    try {
      const { data, random, truth } = subjects[i];
      const fit = fits[i].get(model) ?? new ModelFit(model, data, i, settings, random.branch(model.name), truth);
      fits[i].set(model, fit);
      return yield* step(fit, i);
    } catch (error) {
      fits[i].delete(model);
      failures[i].set(model, messageOf(error));
      return undefined;
    }
  }
  const forAll = <Result>(model: Model, step: Step<Result>): Promise<(Result | undefined)[]> =>
    drive(together(subjects.map((_, i) => guarded(model, i, step))), (queries, out) =>
      likelihood.evaluate(queries, out),
    );

  // Smaller models go first, so that a richer one can start from their maxima.
  const ascending = models.toSorted((a, b) => estimated(a).length - estimated(b).length);
  for (const model of ascending) {
    await forAll(model, (fit, i) =>
      fit.maximise(
        others(i, model),
        subjects[i].kept?.find((one) => one.model === model.name),
      ),
    );
    await forAll(model, (fit) => fit.sample());
    for (const [i, byModel] of fits.entries()) {
      const draws = byModel.get(model)?.takeDraws();
      if (draws) await onDraws?.(i, model, draws);
    }
  }
  // A rise in one model may have to be passed on to another. A dataset that has settled is left as it is.
  for (let pass = 0, rose = true; rose && pass < models.length; pass++) {
    rose = false;
    for (const model of ascending) {
      if ((await forAll(model, (fit, i) => fit.reachNested(others(i, model)))).includes(true)) rose = true;
    }
  }

  return fits.map((byModel, i) =>
    models.map((model) => byModel.get(model)?.result() ?? failedFit(model, failures[i].get(model) ?? "")),
  );
}

type Step<Result> = (fit: ModelFit, subject: number) => Fitter<Result, Query>;

export function failedFit(model: Model, cause: string): FailedFit {
  return { model: model.name, status: "failed", cause };
}

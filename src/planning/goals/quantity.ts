import { measuresOf } from "../../analysis/measures.js";
import { type Ratios, ratiosOf } from "../../analysis/track-means.js";
import { InputError, suggest } from "../../common/errors.js";
import { estimated, type Model, motionAt, trueValue, truthAmong } from "../../model/model.js";
import { isSpecialCase } from "../../model/special-case.js";
import type { Condition, Simulation } from "../../spec/spec.js";
import { simulated } from "../../study/study.js";
import { succeeded } from "../trials.js";
import type { Setting } from "./goal.js";

/** A parameter or a measure, and the one model that estimates it. */
export interface Quantity {
  readonly name: string;
  readonly model: Model;
  /** Its value in a model whose every parameter is fixed, or NaN if that has none. */
  trueIn(truth: Model): number;
  /** The best fit's value over the truth, in each of a condition's first datasets. NaN where the fit failed. */
  ratios(condition: Condition<Simulation>, count: number): Promise<number[]>;
}

/** @param place names the option that gave `name` */
export function quantityOf(name: string, place: string, setting: Setting): Quantity {
  const { own, pilot, trials } = setting;
  const { truth } = own.source;
  const isPlanar = own.source.dimensions === 2;
  const measures = (model: Model, theta: readonly number[], ratios?: Ratios): Partial<Record<string, number>> =>
    measuresOf(model, motionAt(model, theta, own.fitting.dt), {
      directed: !isPlanar && (pilot?.directed ?? true),
      isPlanar,
      ratios,
    });
  const trueMeasures = measures(truth, []);
  const isMeasure = Object.hasOwn(trueMeasures, name);
  const hasParameter = (model: Model): boolean => estimated(model).some((parameter) => parameter.name === name);

  const able = own.fitting.models.filter((model) => (isMeasure ? estimated(model).length > 0 : hasParameter(model)));
  if (able.length === 0) {
    const parameters = own.fitting.models.flatMap(estimated).map((parameter) => parameter.name);
    const known = [...new Set([...parameters, ...Object.keys(trueMeasures)])];
    throw new InputError(place, `no model estimates a parameter or measure "${name}". ${suggest(name, known)}`);
  }
  const lack = pilot?.whyUnknown(name);
  if (lack) {
    const remedy = "Choose another measure, or put a group that has it first in the sample sheet.";
    throw new InputError(place, `the pilot's first group shows ${lack}, so ${name} has no true value. ${remedy}`);
  }
  const model = estimatorAmong(able, name, setting);
  const index = estimated(model).findIndex((parameter) => parameter.name === name);
  const trueIn = (fixed: Model): number =>
    (isMeasure ? measures(fixed, [])[name] : trueValue(fixed, model, estimated(model)[index])) ?? Number.NaN;
  if (!trueIn(truth)) {
    const cause =
      trueIn(truth) === 0 ? "is 0 in the truth, and no share of 0 can be measured" : "has no value in the truth";
    throw new InputError(place, `${name} ${cause}. Choose another parameter or measure.`);
  }

  // An analysis takes these from the tracks, and so must a plan for one.
  const isFromTracks = pilot && isMeasure && /^(speed|moving|run_length|net_velocity)/.test(name);
  const byTracks = new WeakMap<object, Ratios | undefined>();
  return {
    name,
    model,
    trueIn,
    async ratios(condition, count) {
      const models = condition.fitting.models.filter((one) => one.name === model.name);
      const value = trueIn(condition.source.truth);
      const fitted = await trials.of({ ...condition, fitting: { ...condition.fitting, models } }, count);
      return fitted.map((trial, i) => {
        if (!succeeded(trial)) return Number.NaN;
        const theta = trial[0].fit.estimates.map(({ mle }) => mle);
        const { source, fitting } = condition;
        if (isFromTracks && !byTracks.has(trial[0].fit))
          byTracks.set(trial[0].fit, ratiosOf(motionAt(model, theta, fitting.dt), simulated(source, i), fitting));
        const estimate = isMeasure ? measures(model, theta, byTracks.get(trial[0].fit))[name] : theta[index];
        return (estimate ?? Number.NaN) / value;
      });
    },
  };
}

/** The one that the user names, or the only one, or else the smallest that can describe the truth. */
function estimatorAmong(able: readonly Model[], quantity: string, { question, own }: Setting): Model {
  const names = able.map(({ name }) => name);
  const { model: asked, spelt } = question;
  if (asked !== undefined && !names.includes(asked))
    throw new InputError(spelt("model"), `"${asked}" is no model that estimates ${quantity}. ${suggest(asked, names)}`);
  if (asked !== undefined || able.length === 1) return able[names.indexOf(asked ?? names[0])];
  const [smallest] = able
    .filter((model) => isSpecialCase(truthAmong(own.source.truth, able), model, own.fitting.dt))
    .sort((a, b) => estimated(a).length - estimated(b).length);
  if (smallest) return smallest;
  const cause = `none of the models can describe the truth, so say which is to estimate ${quantity}`;
  throw new InputError(spelt("model"), `${cause}: ${names.join(", ")}.`);
}

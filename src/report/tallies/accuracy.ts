// A condition's choices, judged against the model that made its data.

import { estimated, type Model } from "../../model/model.js";
import { isNestedIn } from "../../model/truth.js";
import type { Fitting } from "../../spec/spec.js";
import type { Selection } from "./selection.js";

/** A criterion finds the true model where it selects it on this share of the datasets. */
export const FINDS = 0.8;

export const VERDICTS = ["correct", "simpler", "richer", "other"] as const;
type Verdict = (typeof VERDICTS)[number];

/** How many datasets one criterion judged, and how its choices stand to the true model. */
export type Accuracy = Record<Verdict | "datasets", number>;

/** [criteria] */
export function accuracyOf({ selected, datasets }: Selection, trueModel: Model, fitting: Fitting): Accuracy[] {
  return selected.map((counts, c) => {
    const accuracy = { datasets: datasets[c], correct: 0, simpler: 0, richer: 0, other: 0 };
    for (const [m, count] of counts.entries())
      if (count > 0) accuracy[verdictOn(fitting.models[m], trueModel, fitting.dt)] += count;
    return accuracy;
  });
}

/** It takes milliseconds to find that two models are not nested, and conditions share their models. */
const verdicts = new WeakMap<Model, Map<Model, Verdict>>();

function verdictOn(chosen: Model, trueModel: Model, dt: number): Verdict {
  if (chosen === trueModel) return "correct";
  const known = verdicts.get(chosen) ?? new Map<Model, Verdict>();
  let verdict = known.get(trueModel);
  const excess = estimated(chosen).length - estimated(trueModel).length;
  if (!verdict && excess < 0 && isNestedIn(chosen, trueModel, dt)) verdict = "simpler";
  if (!verdict && excess > 0 && isNestedIn(trueModel, chosen, dt)) verdict = "richer";
  verdicts.set(chosen, known.set(trueModel, verdict ?? "other"));
  return verdict ?? "other";
}

import type { Criterion } from "../../inference/criteria.js";
import type { Model } from "../../model/model.js";
import { isDrawn, type OutsidePrior, outsidePriors, trueModelOf } from "../../model/truth.js";
import type { Condition } from "../../spec/spec.js";
import type { Success } from "../../study/results.js";
import { type Source, truthOf } from "../../study/study.js";
import { type Accuracy, accuracyOf } from "./accuracy.js";
import { type Recovery, RecoveryTally, type Spread, spreadOf } from "./recovery.js";
import { Selection } from "./selection.js";

/** (σ̂ of the simplest model − σ̂ of another) / σ̂ of the simplest. A missing state inflates σ̂, so this is then large. */
export interface SigmaDrop {
  readonly from: string;
  readonly to: string;
  readonly spread: Spread;
}

/** Each model's drop in σ̂ from the model with the fewest parameters, among those that estimate σ. */
export function sigmaDropsOf(successes: readonly Success[]): { from: string; to: string; drop: number }[] {
  const sigmas = successes.flatMap(({ model, fit, k }) => {
    const estimate = fit.estimates.find(({ parameter }) => parameter === "sigma");
    return estimate ? { name: model.name, k, sigma: estimate.mle } : [];
  });
  const [simplest, ...others] = sigmas.sort((a, b) => a.k - b.k);
  return others.map(({ name, sigma }) => ({ from: simplest.name, to: name, drop: 1 - sigma / simplest.sigma }));
}

export interface Tallies {
  readonly selection: Selection;
  /** The fitted model with the fewest parameters that contains the truth, and [criteria] how often it is selected. */
  readonly trueModel?: Model;
  readonly accuracy?: readonly Accuracy[];
  /** The first true value of each parameter that a model's prior rules out. */
  readonly outside: readonly OutsidePrior[];
  readonly recovery: readonly Recovery[];
  readonly sigmaDrops: readonly SigmaDrop[];
}

/** Gathers one condition's fits, a dataset at a time. */
export class ConditionTally {
  private readonly selection: Selection;
  private readonly trueModel?: Model;
  private readonly outside = new Map<string, OutsidePrior>();
  private readonly recovery = new Map<string, RecoveryTally>();
  private readonly drops = new Map<string, { from: string; values: number[] }>();

  constructor(
    private readonly condition: Condition<Source>,
    criteria: readonly Criterion[],
  ) {
    const { source, fitting } = condition;
    this.selection = new Selection(criteria, fitting.models.length);
    if (source.kind !== "simulated") return;
    this.trueModel = trueModelOf(truthOf(source, 0), fitting.models, fitting.dt);
    this.checkPriors(truthOf(source, 0));
    for (const model of fitting.models) this.recovery.set(model.name, new RecoveryTally(model, source));
  }

  /** @param index the dataset's place in its source */
  add(successes: readonly Success[], index: number): void {
    const { source } = this.condition;
    const drawn = source.kind === "simulated" && isDrawn(source.truth) ? truthOf(source, index) : undefined;
    if (drawn) this.checkPriors(drawn);
    this.selection.add(successes);
    for (const { model, fit } of successes) this.recovery.get(model.name)?.add(fit.estimates, drawn);
    if (successes.length < this.condition.fitting.models.length) return;
    for (const { from, to, drop } of sigmaDropsOf(successes)) {
      if (!this.drops.has(to)) this.drops.set(to, { from, values: [] });
      this.drops.get(to)?.values.push(drop);
    }
  }

  result(): Tallies {
    const { selection, trueModel } = this;
    return {
      selection,
      trueModel,
      accuracy: trueModel && accuracyOf(selection, trueModel, this.condition.fitting),
      outside: [...this.outside.values()],
      recovery: [...this.recovery.values()].flatMap((tally) => tally.result()),
      sigmaDrops: [...this.drops].map(([to, { from, values }]) => ({ from, to, spread: spreadOf(values) })),
    };
  }

  private checkPriors(truth: Model): void {
    const { models, dt } = this.condition.fitting;
    for (const one of models.flatMap((model) => outsidePriors(truth, model, dt))) {
      const key = JSON.stringify([one.model, one.parameter]);
      if (!this.outside.has(key)) this.outside.set(key, one);
    }
  }
}

import type { Criterion } from "../../inference/criteria.js";
import type { Condition } from "../../spec/spec.js";
import type { Success } from "../../study/results.js";
import type { Source } from "../../study/study.js";
import { type Recovery, RecoveryTally, type Spread, sampleOf, spreadOf } from "./recovery.js";
import { Selection } from "./selection.js";

/** (σ̂ of the simplest model − σ̂ of another) / σ̂ of the simplest. A missing state inflates σ̂, so this is then large. */
export interface SigmaDrop {
  readonly from: string;
  readonly to: string;
  readonly spread: Spread;
  readonly sample: readonly number[];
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

/** Gathers one condition's fits, a dataset at a time. */
export class ConditionTally {
  private readonly selection: Selection;
  private readonly recovery = new Map<string, RecoveryTally>();
  private readonly drops = new Map<string, { from: string; values: number[] }>();

  constructor(
    private readonly condition: Condition<Source>,
    criteria: readonly Criterion[],
  ) {
    const { source, fitting } = condition;
    this.selection = new Selection(criteria, fitting.models.length);
    if (source.kind !== "simulated") return;
    for (const model of fitting.models) this.recovery.set(model.name, new RecoveryTally(model, source));
  }

  add(successes: readonly Success[]): void {
    this.selection.add(successes);
    for (const { model, fit } of successes) this.recovery.get(model.name)?.add(fit.estimates);
    if (successes.length < this.condition.fitting.models.length) return;
    for (const { from, to, drop } of sigmaDropsOf(successes)) {
      if (!this.drops.has(to)) this.drops.set(to, { from, values: [] });
      this.drops.get(to)?.values.push(drop);
    }
  }

  result(): { selection: Selection; recovery: Recovery[]; sigmaDrops: SigmaDrop[] } {
    return {
      selection: this.selection,
      recovery: [...this.recovery.values()].flatMap((tally) => tally.result()),
      sigmaDrops: [...this.drops].map(([to, { from, values }]) => ({
        from,
        to,
        spread: spreadOf(values),
        sample: sampleOf(values),
      })),
    };
  }
}

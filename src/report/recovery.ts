import { mean, quantile, variance } from "../common/statistics.js";
import type { Estimate } from "../inference/model-fit.js";
import { type Estimated, estimated, type Model, trueValue } from "../model/model.js";
import { knownBounds } from "../model/priors.js";
import type { Simulation } from "../spec/spec.js";

/** The 5%, 25%, 50%, 75% and 95% quantiles. */
export type Spread = readonly [number, number, number, number, number];

export function spreadOf(values: readonly number[]): Spread {
  const sorted = Float64Array.from(values).sort();
  const at = (p: number): number => quantile(sorted, p);
  return [at(0.05), at(0.25), at(0.5), at(0.75), at(0.95)];
}

/** How well one parameter's MLE finds the truth, over a condition's datasets. NaN marks what cannot be known. */
export interface Recovery {
  readonly model: string;
  readonly parameter: string;
  readonly truth: number;
  readonly datasets: number;
  readonly mean: number;
  readonly sd: number;
  readonly spread: Spread;
  readonly bias: number;
  readonly rmse: number;
  /** The share of 95% intervals that hold the truth. */
  readonly coverage: number;
  /** Monte Carlo standard errors: how far another seed might move these. */
  readonly biasError: number;
  readonly coverageError: number;
}

/** Gathers one model's estimates over a condition's datasets. */
export class RecoveryTally {
  private readonly parameters: {
    parameter: Estimated;
    truth: number;
    values: number[];
    intervals: number;
    covered: number;
  }[];

  constructor(
    private readonly model: Model,
    private readonly simulation: Simulation,
  ) {
    this.parameters = estimated(model).map((parameter) => {
      const truth = trueValue(simulation.truth, model, parameter) ?? Number.NaN;
      return { parameter, truth, values: [], intervals: 0, covered: 0 };
    });
  }

  add(estimates: readonly Estimate[]): void {
    for (const [i, { mle, posterior }] of estimates.entries()) {
      const tally = this.parameters[i];
      tally.values.push(mle);
      if (!posterior) continue;
      tally.intervals++;
      if (posterior.low <= tally.truth && tally.truth <= posterior.high) tally.covered++;
    }
  }

  result(): Recovery[] {
    return this.parameters.map(({ parameter, truth, values, intervals, covered }) => {
      const sd = Math.sqrt(variance(values));
      const coverage = Number.isNaN(truth) || this.isOnBound(parameter, truth) ? Number.NaN : covered / intervals;
      return {
        model: this.model.name,
        parameter: parameter.name,
        truth,
        datasets: values.length,
        mean: mean(values),
        sd,
        spread: spreadOf(values),
        bias: mean(values) - truth,
        rmse: Math.sqrt(mean(values.map((value) => (value - truth) ** 2))),
        coverage,
        biasError: Number.isNaN(truth) ? Number.NaN : sd / Math.sqrt(values.length),
        coverageError: Math.sqrt((coverage * (1 - coverage)) / intervals),
      };
    });
  }

  /** A central interval never reaches its prior's bound, so its coverage of a truth there says nothing. */
  private isOnBound(parameter: Estimated, truth: number): boolean {
    const [low, high] = knownBounds(parameter, this.simulation.dt);
    if (parameter.kind !== "probability") return truth === low || truth === high;
    const row = this.model.parameters.filter(({ kind, state }) => kind === "probability" && state === parameter.state);
    const room = row.reduce((left, other) => left - (other === parameter ? 0 : knownBounds(other, 1)[0]), 1);
    return truth === low || Math.abs(truth - Math.min(high, room)) < 1e-12;
  }
}

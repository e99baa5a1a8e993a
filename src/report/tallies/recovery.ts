import { mean, quantile, variance } from "../../common/statistics.js";
import type { Estimate } from "../../inference/fit.js";
import { type Estimated, estimated, type Model, type ParameterKind, trueValue } from "../../model/model.js";
import { knownBounds } from "../../model/priors.js";
import type { Simulation } from "../../spec/spec.js";
import { truthOf } from "../../study/study.js";

/** The 5%, 25%, 50%, 75% and 95% quantiles. */
export type Spread = readonly [number, number, number, number, number];

export function spreadOf(values: readonly number[]): Spread {
  const sorted = Float64Array.from(values).sort();
  const at = (p: number): number => quantile(sorted, p);
  return [at(0.05), at(0.25), at(0.5), at(0.75), at(0.95)];
}

/** A plot shows each of this many estimates, or as many evenly spaced quantiles of more. */
const MOST_SHOWN = 25;

function sampleOf(values: readonly number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  const count = Math.min(sorted.length, MOST_SHOWN);
  return Array.from({ length: count }, (_, i) => sorted[Math.floor(((i + 0.5) * sorted.length) / count)]);
}

/** How well one parameter's MLE finds the truth, over a condition's datasets. NaN marks what cannot be known. */
export interface Recovery {
  readonly model: string;
  readonly parameter: string;
  readonly kind: ParameterKind;
  /** Where it is drawn for each dataset, the mean of the draws. */
  readonly truth: number;
  /** Only then: the errors that a plot shows, and the median error, as it stands and as a share of each truth. */
  readonly drawn?: { readonly errors: readonly number[]; readonly error: number; readonly relativeError: number };
  readonly datasets: number;
  readonly mean: number;
  readonly sd: number;
  readonly spread: Spread;
  /** The estimates that a plot shows, ascending. */
  readonly sample: readonly number[];
  /** How many estimates lie below the truth. One that equals it counts as a half. */
  readonly below: number;
  readonly bias: number;
  readonly rmse: number;
  /** The share of 95% intervals that hold the truth. */
  readonly coverage: number;
  readonly intervals: number;
  readonly covered: number;
  /** With one dataset, its 95% interval. */
  readonly interval?: { readonly low: number; readonly high: number };
  /** Monte Carlo standard errors: how far another seed might move these. */
  readonly biasError: number;
  readonly coverageError: number;
}

/** Gathers one model's estimates over a condition's datasets. */
export class RecoveryTally {
  private readonly parameters: {
    parameter: Estimated;
    truth: number;
    /** [datasets] */
    truths: number[];
    values: number[];
    intervals: number;
    covered: number;
    last?: Recovery["interval"];
  }[];

  constructor(
    private readonly model: Model,
    private readonly simulation: Simulation,
  ) {
    const first = truthOf(simulation, 0);
    this.parameters = estimated(model).map((parameter) => {
      return { parameter, truth: this.valueIn(first, parameter), truths: [], values: [], intervals: 0, covered: 0 };
    });
  }

  /** @param drawn this dataset's truth, where each has its own */
  add(estimates: readonly Estimate[], drawn?: Model): void {
    for (const [i, { mle, posterior }] of estimates.entries()) {
      const tally = this.parameters[i];
      const truth = drawn ? this.valueIn(drawn, tally.parameter) : tally.truth;
      tally.truths.push(truth);
      tally.values.push(mle);
      if (!posterior) continue;
      tally.intervals++;
      tally.last = { low: posterior.low, high: posterior.high };
      if (posterior.low <= truth && truth <= posterior.high) tally.covered++;
    }
  }

  result(): Recovery[] {
    return this.parameters.map(({ parameter, truth: first, truths, values, intervals, covered, last }) => {
      const isDrawn = Number.isFinite(first) && truths.some((one) => one !== first);
      const truth = isDrawn ? mean(truths) : first;
      const errors = values.map((value, i) => value - truths[i]);
      const median = (some: readonly number[]): number => spreadOf(some)[2];
      const sd = Math.sqrt(variance(values));
      const coverage = Number.isNaN(truth) || this.isOnBound(parameter, truth) ? Number.NaN : covered / intervals;
      return {
        model: this.model.name,
        parameter: parameter.name,
        kind: parameter.kind,
        truth,
        ...(isDrawn && {
          drawn: {
            errors: sampleOf(errors),
            error: median(errors),
            relativeError: median(errors.map((error, i) => error / truths[i])),
          },
        }),
        datasets: values.length,
        mean: mean(values),
        sd,
        spread: spreadOf(values),
        sample: sampleOf(values),
        below: errors.reduce((count, error) => count + (1 - Math.sign(error)) / 2, 0),
        bias: mean(values) - truth,
        rmse: Math.sqrt(mean(errors.map((error) => error ** 2))),
        coverage,
        intervals,
        covered,
        interval: values.length === 1 ? last : undefined,
        biasError: Number.isNaN(truth)
          ? Number.NaN
          : (isDrawn ? Math.sqrt(variance(errors)) : sd) / Math.sqrt(values.length),
        coverageError: Math.sqrt((coverage * (1 - coverage)) / intervals),
      };
    });
  }

  /** A state that has a spread about a velocity of 0 has no cv. */
  private valueIn(truth: Model, parameter: Estimated): number {
    return [trueValue(truth, this.model, parameter)].find(Number.isFinite) ?? Number.NaN;
  }

  /** A central interval never reaches its prior's bound, so its coverage of a truth there says nothing. */
  private isOnBound(parameter: Estimated, truth: number): boolean {
    const [low, high] = knownBounds(parameter, this.simulation.dt);
    const isShare = parameter.kind === "share";
    if (parameter.kind !== "probability" && !isShare) return truth === low || truth === high;
    // These sum to at most 1: the shares, or one state's probabilities.
    const row = this.model.parameters.filter(
      ({ kind, state }) => kind === parameter.kind && (isShare || state === parameter.state),
    );
    const room = row.reduce((left, other) => left - (other === parameter ? 0 : knownBounds(other, 1)[0]), 1);
    return truth === low || Math.abs(truth - Math.min(high, room)) < 1e-12;
  }
}

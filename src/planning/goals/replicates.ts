// An experiment with replicates would take a fit for each, and a plan a hundred thousand. But a replicate's estimate
// is its own true value, which scatters about its group's, times the error of a fit. So a stock of errors is measured
// on simulated files, and each experiment draws its replicates' errors from that.

import { InputError } from "../../common/errors.js";
import { mean, variance } from "../../common/statistics.js";
import { counted } from "../../common/words.js";
import type { Random } from "../../model/random.js";
import { percent, short } from "../../report/format.js";
import type { Condition, Simulation } from "../../spec/spec.js";
import type { Scatter } from "../source.js";
import type { Setting } from "./goal.js";
import type { Quantity } from "./quantity.js";

const FEWEST_FILES = 30;
/** A stock's mean error counts as bias once it is this many standard errors from 0. */
const BEYOND_CHANCE = 3;

export function scatterOf({ name }: Quantity, { question, pilot }: Setting): Scatter {
  const scatter = question.scatter === undefined ? pilot?.scatterOf(name) : { sd: question.scatter };
  if (scatter) return scatter;
  const cause = pilot
    ? `that takes a group with two files or more, in all of which ${name} has one sign`
    : "a spec does not say";
  throw new InputError(
    question.spelt("scatter"),
    `the answer depends on how much ${name} differs between replicates, and ${cause}. Give that scatter as the ` +
      "standard deviation of its log, such as 0.15 for about 15%. Cells do differ, so 0 would promise too much.",
  );
}

export function scatterInWords(
  { name }: Quantity,
  { sd, estimate }: Scatter,
  setting: Setting,
): Record<"notes" | "doubts", string[]> {
  const notes = [`Between replicates, the true ${name} has a scatter of ${short(sd, 2)} (about ${percent(sd)}).`];
  if (!estimate) return { notes, doubts: [] };
  const [low, high] = [short(estimate.low, 2), short(estimate.high, 2)];
  const doubt =
    `${counted(estimate.files, "file")} tell the scatter only roughly: it may be anywhere from ${low} to ${high}. ` +
    `For a cautious plan, set ${setting.question.spelt("scatter")} to ${high}.`;
  return { notes, doubts: [doubt] };
}

/** The errors of fits to simulated files of one group. */
export class Errors {
  /** Of the logs of the ratios, as far as those are positive. */
  readonly bias: number;
  readonly variance: number;
  readonly biasVariance: number;

  /** @param ratios estimate over truth, or NaN for a fit that failed */
  constructor(private readonly ratios: readonly number[]) {
    const logs = ratios.filter((ratio) => ratio > 0).map(Math.log);
    this.bias = mean(logs) || 0;
    this.variance = variance(logs) || 0;
    this.biasVariance = this.variance / Math.max(1, logs.length);
  }

  /**
   * As many as `experiments` need. A stock's own sampling error moves their rate of success in proportion to the
   * errors' share of a replicate's variance, and this many keep its variance under half of the experiments' own.
   */
  static async of(
    quantity: Quantity,
    condition: Condition<Simulation>,
    scatter: number,
    experiments: number,
  ): Promise<Errors> {
    const first = new Errors(await quantity.ratios(condition, FEWEST_FILES));
    const files = FEWEST_FILES + Math.floor(2 * experiments * first.shareBeside(scatter) ** 2);
    return new Errors(await quantity.ratios(condition, files));
  }

  /** The share of a replicate's variance that is the error of its fit. */
  shareBeside(scatter: number): number {
    return this.variance / (this.variance + scatter ** 2) || 0;
  }

  /** The estimates of one group's replicates, as multiples of its truth times `factor`. */
  draw(replicates: number, scatter: number, factor: number, random: Random): number[] {
    const error = (): number => this.ratios[Math.floor(random.uniform() * this.ratios.length)];
    return Array.from({ length: replicates }, () => factor * Math.exp(scatter * random.normal()) * error());
  }
}

/**
 * The factor that takes a chance bias out of a stock. Every experiment draws on the one stock, so they would all
 * share its luck, and with many replicates that would pass for a finding.
 */
export function chanceBiasCorrection(bias: number, itsVariance: number): number {
  return Math.abs(bias) < BEYOND_CHANCE * Math.sqrt(itsVariance) ? Math.exp(-bias) : 1;
}

// How far a simulation study shows that a model's estimates and intervals can be trusted.

import { estimated, type Model } from "../../model/model.js";
import { outOf, percent } from "../format.js";
import type { ConditionSummary } from "../summary.js";
import type { Recovery } from "../tallies/recovery.js";

/** The parameter that does worst. It is `certain` unless the choice of datasets alone could explain that much. */
export interface Worst {
  readonly recovery: Recovery;
  readonly value: number;
  readonly certain: boolean;
}

/** A median within this share of the truth counts as right. */
export const TOLERABLE_BIAS = 0.1;

const NOMINAL_COVERAGE = 0.95;
/** The chance that a sound method's worst parameter is called certain. It is divided among the parameters. */
const LEVEL = 0.05;

/** The binomial chance of at most `count` successes. */
function chanceOfAtMost(count: number, trials: number, p: number): number {
  let [logTerm, sum] = [trials * Math.log1p(-p), 0];
  for (let i = 0; i <= count; i++) {
    sum += Math.exp(logTerm);
    logTerm += Math.log(((trials - i) / (i + 1)) * (p / (1 - p)));
  }
  return sum;
}

/** A share of a share would mislead, so the error in these is taken as it stands. */
function isShare({ kind }: Recovery): boolean {
  return kind === "probability" || kind === "share" || kind === "outliers";
}

/** The median that is furthest from its truth, as a share of that truth. It is positive where it is too large in size. */
export function worstBias(recoveries: readonly Recovery[]): Worst | undefined {
  const biases = recoveries.map((recovery) => {
    const { truth, spread, below, datasets, drawn } = recovery;
    const value = isShare(recovery)
      ? (drawn?.error ?? spread[2] - truth)
      : (drawn?.relativeError ?? spread[2] / truth - 1);
    // The sign test: without bias, half of the estimates fall below the truth.
    const p = 2 * chanceOfAtMost(Math.ceil(Math.min(below, datasets - below)), datasets, 0.5);
    return { recovery, value, certain: p < LEVEL / recoveries.length };
  });
  return biases.filter(({ value }) => Number.isFinite(value)).sort((a, b) => Math.abs(b.value) - Math.abs(a.value))[0];
}

export function worstCoverage(recoveries: readonly Recovery[]): Worst | undefined {
  const coverages = recoveries.map((recovery) => {
    const p = chanceOfAtMost(recovery.covered, recovery.intervals, NOMINAL_COVERAGE);
    return { recovery, value: recovery.coverage, certain: p < LEVEL / recoveries.length };
  });
  return coverages.filter(({ value }) => Number.isFinite(value)).sort((a, b) => a.value - b.value)[0];
}

/** Such as `38% too low`, or `0.12 too high` for a probability. */
export function biasInWords({ recovery, value }: Worst): string {
  const size = isShare(recovery) ? Math.abs(value).toFixed(2) : percent(Math.abs(value));
  if (recovery.truth < 0) return `${size} too ${value < 0 ? "slow" : "fast"}`;
  return `${size} too ${value < 0 ? "low" : "high"}`;
}

/** The model whose recovery says most of a condition: the true one, or else the one most selected. */
export function modelToRecover({ condition, selection, trueModel }: ConditionSummary): Model {
  const [counts] = selection.selected;
  if (trueModel && estimated(trueModel).length > 0) return trueModel;
  return condition.fitting.models[counts.indexOf(Math.max(...counts))];
}

export function recoveryOf({ recovery }: ConditionSummary, model: string): Recovery[] {
  return recovery.filter((one) => one.model === model && one.datasets > 0);
}

/**
 * A sentence on the worst of some estimates, and one on their intervals if they have any. None where no truth is known.
 *
 * @param whereOf names the condition of each, where there are several
 */
export function recoveryInWords(recoveries: readonly Recovery[], whereOf = (_: Recovery): string => ""): string[] {
  const [bias, coverage] = [worstBias(recoveries), worstCoverage(recoveries)];
  if (!bias) return [];
  const named = ({ recovery }: Worst): string => `${recovery.parameter}${whereOf(recovery)}`;
  if (recoveries.every(({ datasets }) => datasets === 1)) {
    const judged = recoveries.filter((one) => Number.isFinite(one.coverage));
    const covered = judged.filter((one) => one.covered > 0).length;
    return [
      `The estimate furthest from the truth, that of ${named(bias)}, is ${biasInWords(bias)}.`,
      ...(coverage ? [`The 95% interval holds the truth for ${covered} of ${judged.length} estimates.`] : []),
    ];
  }
  const hedge = ({ certain }: Worst): string => (certain ? "" : ", but it would take more datasets to rule out chance");
  const held = ({ recovery }: Worst): string => `${outOf(recovery.covered, recovery.intervals)} datasets`;
  const sentences = [
    `The median estimate furthest from the truth, that of ${named(bias)}, is ${biasInWords(bias)}${hedge(bias)}.`,
  ];
  if (coverage?.value === 1) sentences.push("Every 95% interval holds the truth.");
  else if (coverage) {
    const shortfall = coverage.value < NOMINAL_COVERAGE ? hedge(coverage) : "";
    sentences.push(
      `The 95% intervals hold the truth least often for ${named(coverage)}, in ${held(coverage)}${shortfall}.`,
    );
  }
  return sentences;
}

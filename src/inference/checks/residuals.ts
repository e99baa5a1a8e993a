// Do the data look like the fitted model's own? One-step-ahead residuals are not quite independent even when the model
// is right: the paper's likelihoods leave out the noise that successive increments share, and one mislink spoils two
// increments. So they are judged against the residuals of tracks simulated from the fit, and not against a textbook band.

import { ascending, rangesOf } from "../../../kernels/arrays.js";
import type { Increments } from "../../../kernels/backend.js";
import type { Motion } from "../../../kernels/motion.js";
import type { Filter } from "../../../kernels/reference/filter.js";
import { normalQuantile } from "../../common/normal.js";
import { mean, variance } from "../../common/statistics.js";
import { stepsIn } from "../../data/dataset.js";
import type { Random } from "../../model/random.js";
import { tooManySwitches } from "../../model/simulate.js";
import { simulateLike } from "../../model/surrogate.js";
import type { Stretch } from "./decode.js";
import { chancesBelow } from "./predictive.js";

const SIMULATIONS = 199;
/** A sparing check stops at the first count if both checks are then far from failing (Besag and Clifford 1991). */
const SPARING = [39, 119];
/** A check fails at this p-value, and is far from failing from the second. */
const [LEVEL, CLEAR] = [0.01, 0.1];
/** A larger dataset is judged on about this many increments: the beginnings of stretches from all over it. */
const MOST_INCREMENTS = 2000;
const SHORTEST_CUT = 100;
const FEWEST_INCREMENTS = 20;
const LAGS = 10;
const QUANTILES = 80;

/** What the data gave at one quantile or lag, and the middle 95% of what the model's own tracks give. */
export interface Band {
  readonly at: number;
  readonly observed: number;
  readonly low: number;
  readonly high: number;
}

export interface Check {
  readonly bands: readonly Band[];
  /** The share of tracks, simulated and observed, that stray at least as far. */
  readonly p: number;
  readonly passed: boolean;
}

export interface ResidualChecks {
  readonly increments: number;
  /** The residuals' distribution, by the Anderson–Darling statistic. Bands are at normal quantiles. */
  readonly shape: Check;
  /** Their autocorrelation, by the lag that strays furthest. */
  readonly memory: Check;
}

interface Summary {
  readonly distance: number;
  readonly quantiles: number[];
  readonly correlations: number[];
}

/**
 * Gives nothing where the data are too few to judge, or the model too fast to simulate.
 *
 * @param factors [stretches] each one's σ over the motion's, as the filter has them
 * @param isSparing by default where the filter follows each run's own step, and costs ten times as much as the others
 */
export function checkResiduals(
  motion: Motion,
  filter: Filter,
  all: Increments,
  random: Random,
  factors?: Float64Array,
  isSparing = filter.steps !== undefined,
): ResidualChecks | undefined {
  const stretches = sampleOf(all);
  const lengths = Int32Array.from(stretches, ({ increments }) => increments.length);
  const count = lengths.reduce((sum, length) => sum + length, 0);
  if (count < FEWEST_INCREMENTS || tooManySwitches(motion, 100 * SIMULATIONS * count)) return undefined;
  const ranks = chosenRanks(count);
  const observed = summarise(chancesBelow(filter, stretches), lengths, ranks);
  const simulate = (): Summary => {
    const simulated = stretches.map((steps) => {
      const own = { ...motion, sigma: motion.sigma * (factors?.[steps.stretch] ?? 1) };
      return simulateLike({ lengths: Int32Array.of(steps.increments.length), ...steps }, own, {}, random);
    });
    return summarise(chancesBelow(filter, simulated), lengths, ranks);
  };
  const simulations: Summary[] = [];
  let checks: ResidualChecks | undefined;
  for (const size of isSparing ? SPARING : [SIMULATIONS]) {
    while (simulations.length < size) simulations.push(simulate());
    checks = judged(observed, simulations, ranks, count);
    if (Math.min(checks.shape.p, checks.memory.p) >= CLEAR) break;
  }
  return checks;
}

function judged(
  observed: Summary,
  simulations: readonly Summary[],
  ranks: readonly number[],
  count: number,
): ResidualChecks {
  const across = (pick: (summary: Summary) => number): Float64Array => Float64Array.from(simulations, pick).sort();
  const band = (at: number, pick: (summary: Summary) => number): Band => {
    const [values, tail] = [across(pick), (simulations.length + 1) / 40 - 1];
    return { at, observed: pick(observed), low: values[tail], high: values[values.length - 1 - tail] };
  };
  const judge = (bands: Band[], statistic: (summary: Summary) => number): Check => {
    const p =
      (1 + simulations.filter((one) => statistic(one) >= statistic(observed)).length) / (simulations.length + 1);
    return { bands, p: Number(p.toFixed(3)), passed: p > LEVEL };
  };
  const usual = observed.correlations.map((_, lag) => {
    const values = across(({ correlations }) => correlations[lag]);
    return { centre: mean(values), sd: Math.sqrt(variance(values)) };
  });
  return {
    increments: count,
    shape: judge(
      ranks.map((rank, i) => band(normalQuantile((rank + 0.5) / count), ({ quantiles }) => quantiles[i])),
      ({ distance }) => distance,
    ),
    memory: judge(
      usual.map((_, lag) => band(lag + 1, ({ correlations }) => correlations[lag])),
      ({ correlations }) =>
        Math.max(0, ...usual.map(({ centre, sd }, lag) => Math.abs(correlations[lag] - centre) / sd)),
    ),
  };
}

/** A file's first tracks may be one cell's, or its longest, so the sample is spread evenly through it. */
function sampleOf(data: Increments): Stretch[] {
  const { increments, lengths } = data;
  const isSmall = increments.length <= MOST_INCREMENTS;
  const longest = isSmall ? Infinity : Math.max(SHORTEST_CUT, Math.floor(MOST_INCREMENTS / lengths.length));
  const share = MOST_INCREMENTS / lengths.reduce((sum, length) => sum + Math.min(length, longest), 0);
  const sample: Stretch[] = [];
  for (const { stretch, from, to } of rangesOf(lengths)) {
    if (Math.round((stretch + 1) * share) === Math.round(stretch * share)) continue;
    sample.push({ stretch, ...stepsIn(data, from, Math.min(to, from + longest)) });
  }
  return sample;
}

/** Ranks that lie evenly along a quantile plot, so that its tails are drawn in full. */
function chosenRanks(count: number): number[] {
  const gap = (-2 * normalQuantile(0.5 / count)) / QUANTILES;
  let last = -Infinity;
  return [...Array(count).keys()].filter((rank) => {
    const at = normalQuantile((rank + 0.5) / count);
    if (at - last < gap && rank < count - 1) return false;
    last = at;
    return true;
  });
}

/** @param chances uniform, if the model is right */
function summarise(chances: Float64Array, lengths: Int32Array, ranks: readonly number[]): Summary {
  const count = chances.length;
  const sorted = ascending(chances);
  let sum = 0;
  for (let i = 0; i < count; i++) sum += (2 * i + 1) * Math.log(sorted[i] * (1 - sorted[count - 1 - i]));

  // Correlating the chances, and not their normal scores, keeps one mislinked point from deciding the result.
  const centre = mean(chances);
  const spread = variance(chances) * (count - 1) || 1;
  const longest = lengths.reduce((a, b) => Math.max(a, b));
  const correlations = Array.from({ length: Math.min(LAGS, longest - 1) }, (_, place) => {
    let [product, first] = [0, 0];
    for (const length of lengths) {
      for (let i = first + place + 1; i < first + length; i++)
        product += (chances[i] - centre) * (chances[i - place - 1] - centre);
      first += length;
    }
    return product / spread;
  });
  return { distance: -count - sum / count, quantiles: ranks.map((rank) => normalQuantile(sorted[rank])), correlations };
}

// One replicate's measures as they are reported: from its posterior, brought to what its tracks say, and blank where
// they mean nothing.

import { FOLLOWS_RUNS, type Increments, type LikelihoodKind } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { quantile, wilson } from "../common/statistics.js";
import { usualFrames } from "../data/dataset.js";
import { THRESHOLDS } from "../findings/thresholds.js";
import { type Model, MotionMaker } from "../model/model.js";
import {
  DIRECTIONS,
  type Interval,
  MEASURES,
  type Measure,
  type Measures,
  measuresOf,
  mislinkState,
  type Reading,
  type Transport,
} from "./measures.js";
import type { Rival } from "./search/trials.js";
import { ratiosOf } from "./track-means.js";

export interface Estimates {
  readonly measures: Measures<Interval>;
  /** Those on which the tracks and the parameters disagree, so that the model does not describe these runs. */
  readonly strained: readonly Measure[];
}

interface Posterior extends Transport {
  readonly model: Model;
  /** The best fit. */
  readonly motion: Motion;
  /** [k][draws], of equal weight */
  readonly draws: readonly Float64Array[];
  readonly data: Increments;
  readonly rivals?: readonly Rival[];
}

export function estimatesOf(posterior: Posterior, kind: LikelihoodKind, directed: boolean): Estimates {
  const { model, motion, draws, data, rivals = [] } = posterior;
  const byParameters = { directed, isPlanar: data.incrementsY !== undefined, mislinks: mislinkState(model, motion) };
  const plain = meaningful(posteriorMeasures(model, draws, motion.dt, byParameters), posterior);
  // What release 0.1.0 stored keeps its own numbers.
  if (!FOLLOWS_RUNS[kind.likelihood]) return { measures: plain, strained: [] };

  const ratios = ratiosOf(motion, data, kind);
  const seen = meaningful(posteriorMeasures(model, draws, motion.dt, { ...byParameters, ratios }), posterior);
  const strained: Measure[] = [];
  for (const name of MEASURES) {
    const [own, other] = [seen[name], plain[name]];
    if (!own || !other || own.note) continue;
    // A mean over frames weighs the long runs most, and so varies more than the parameters' interval allows.
    if (!disagrees(own, other.estimate)) seen[name] = spanning(own, name === "stuck" ? counted(own, data) : other);
    else if (name === "speed" || name === "moving") strained.push(name);
  }
  const measures = withinTracks(seen, usualFrames(data) * motion.dt);
  for (const name of MEASURES.filter((one) => one !== "sigma")) {
    const own = measures[name];
    const rival = own && rivals.find((one) => disagrees(own, Number(one.measures[name])));
    if (!own || !rival) continue;
    measures[name] = {
      ...own,
      rival: { model: rival.model, with: rival.with, estimate: Number(rival.measures[name]) },
    };
  }
  return { measures, strained };
}

function spanning(own: Interval, { low, high }: Pick<Interval, "low" | "high">): Interval {
  return { ...own, low: Math.min(own.low, low), high: Math.max(own.high, high) };
}

/**
 * A share of tracks is known no better than by counting them, whose interval is Wilson's. The filter's likelihood can be
 * sharper than that, since it learns a track's σ and whether it is stuck together.
 */
function counted({ estimate }: Interval, { lengths }: Increments): Pick<Interval, "low" | "high"> {
  const [low, high] = wilson(estimate * lengths.length, lengths.length);
  return { low, high };
}

/**
 * The posterior median and 95% interval of each measure.
 *
 * @param draws [k][draws], of equal weight
 */
export function posteriorMeasures(
  model: Model,
  draws: readonly Float64Array[],
  dt: number,
  reading: Reading,
): Measures<Interval> {
  const maker = new MotionMaker(model, dt);
  const drawn = Array.from(draws[0], (_, i) => measuresOf(model, maker.make(draws.map((one) => one[i])), reading));
  const intervals: Measures<Interval> = {};
  for (const measure of MEASURES) {
    const values = Float64Array.from(drawn.flatMap((one) => one[measure] ?? [])).sort();
    if (values.length === 0) continue;
    const [low, estimate, high] = [0.025, 0.5, 0.975].map((p) => quantile(values, p));
    intervals[measure] = { estimate, low, high };
  }
  return intervals;
}

/**
 * One model serves all replicates, and where one lacks its runs, they are fitted to noise or left to the priors.
 * What describes those runs is then blank, and the time spent in them is 0.
 */
export function meaningful(fitted: Measures<Interval>, { transports, lacks }: Transport): Measures<Interval> {
  if (!fitted.speed || (transports && !lacks)) return fitted;
  const note = lacks ? `no ${lacks} runs` : "no transport";
  const blank = { ...BLANK, note };
  const zero = { estimate: 0, low: 0, high: 0 };
  const measures = { ...fitted };
  const set = (value: Interval | undefined, ...names: Measure[]): void => {
    for (const name of names) measures[name] &&= value;
  };
  set(blank, "speed", "run_time", "run_length");
  for (const way of lacks ? [lacks] : DIRECTIONS) {
    set(blank, `speed_${way}`, `run_time_${way}`, `run_length_${way}`);
    set(zero, `moving_${way}`);
  }
  if (lacks) set(lacks === "forward" ? fitted.moving_backward : fitted.moving_forward, "moving");
  else {
    set(blank, "pause_time", "stuck");
    set(zero, "moving", "net_velocity");
  }
  return measures;
}

const BLANK = { estimate: Number.NaN, low: Number.NaN, high: Number.NaN };
export const TOO_LONG = "longer than the tracks";

/**
 * Blanks a duration, and the length that goes with it, where the tracks are too short to bound it.
 *
 * @param usual how long a track lasts
 */
export function withinTracks(measures: Measures<Interval>, usual: number): Measures<Interval> {
  const kept = { ...measures };
  for (const name of MEASURES.filter((one) => /^(run|pause)_time/.test(one))) {
    const { estimate, low, high } = measures[name] ?? BLANK;
    if (!(low > usual || (estimate > usual && high > THRESHOLDS.posterior.width * low))) continue;
    for (const one of [name, name.replace("run_time", "run_length") as Measure])
      kept[one] = { ...BLANK, note: TOO_LONG };
  }
  return kept;
}

/** Whether another value lies outside an interval, and far enough from its estimate to matter. */
function disagrees({ estimate, low, high }: Interval, other: number): boolean {
  return (other < low || other > high) && Math.abs(other / estimate - 1) > THRESHOLDS.runs.disagreement;
}

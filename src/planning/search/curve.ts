// How success rises with effort, near the answer: probit(success) = probit(power) + slope × (effort − crossing).
// Its posterior is summed on a grid, which needs no care where every experiment succeeds, or the curve is flat.

import { sum, sumOver } from "../../../kernels/arrays.js";
import { normalCdf, normalQuantile } from "../../common/normal.js";

export interface Observed {
  readonly effort: number;
  readonly datasets: number;
  readonly successes: number;
}

export interface Curve {
  /** The effort at which success reaches the power: its posterior median, and 95% interval. */
  readonly crossing: number;
  readonly low: number;
  readonly high: number;
  successAt(effort: number): number;
}

/** No real curve is a probit for long, so a point counts less beyond about this distance, in log effort. */
export const REACH = 1.1;
/** Evenly spaced in the log, from nearly flat to a step within a few percent. */
const SLOPES = Array.from({ length: 22 }, (_, i) => 0.15 * 1.25 ** i);
/** The grid is finest at the centre, and reaches a factor of e^11 to each side. */
const OFFSETS = Array.from({ length: 241 }, (_, i) => 0.2 * Math.sinh((i - 120) / 25.5));
/** Keeps one freak experiment from ruling out a curve. */
const LAPSE = 1e-4;

/** @param centre the effort near which the curve is wanted */
export function fitCurve(points: readonly Observed[], power: number, centre: number): Curve {
  const level = normalQuantile(power);
  const weighted = points
    .map((point) => ({ ...point, weight: Math.exp(-(((point.effort - centre) / REACH) ** 4)) }))
    .filter(({ weight }) => weight > 1e-3);
  const chance = (effort: number, crossing: number, slope: number): number =>
    LAPSE + (1 - 2 * LAPSE) * normalCdf(level + slope * (effort - crossing));
  const logLikelihood = (crossing: number, slope: number): number =>
    sumOver(weighted, ({ effort, datasets, successes, weight }) => {
      const p = chance(effort, crossing, slope);
      return weight * (successes * Math.log(p) + (datasets - successes) * Math.log1p(-p));
    });

  const edges = OFFSETS.map((offset) => centre + offset);
  const cells = edges.slice(1).map((to, i) => ({ from: edges[i], to, middle: (edges[i] + to) / 2 }));
  const logs = cells.map(({ middle }) => SLOPES.map((slope) => logLikelihood(middle, slope)));
  const top = Math.max(...logs.map((row) => Math.max(...row)));
  // The prior is flat in the probit at the centre, and in the log of the slope.
  const masses = logs.map((row, i) =>
    row.map((log, s) => Math.exp(log - top) * SLOPES[s] * (cells[i].to - cells[i].from)),
  );

  const byCell = masses.map(sum);
  const [low, crossing, high] = [0.025, 0.5, 0.975].map((share) => {
    const { index, within } = placeOf(byCell, share);
    return cells[index].from + within * (cells[index].to - cells[index].from);
  });
  const bySlope = SLOPES.map((_, s) => sumOver(masses, (row) => row[s]));
  const slope = SLOPES[placeOf(bySlope, 0.5).index];
  return { crossing, low, high, successAt: (effort) => chance(effort, crossing, slope) };
}

/** Where the running sum of `masses` reaches this share of their total. */
function placeOf(masses: readonly number[], share: number): { index: number; within: number } {
  let [index, left] = [0, share * sum(masses)];
  while (index < masses.length - 1 && left > masses[index]) left -= masses[index++];
  return { index, within: left / masses[index] };
}

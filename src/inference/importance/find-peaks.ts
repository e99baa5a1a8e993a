import { relabellings } from "../../model/relabel.js";
import type { Space } from "../../model/space.js";
import type { Fitter } from "../fitter.js";
import type { Mode } from "../optimiser/modes.js";
import { Peak } from "./peak.js";
import type { PriorMap } from "./prior-map.js";

/** A mode this far below the best in log-likelihood carries no weight, however broad it is. */
const NEGLIGIBLE = 15;
/** Enough for every exchange among four states. */
const MOST_PEAKS = 24;

interface PeakGuess {
  readonly fractions: Float64Array;
  readonly logLikelihood: number;
  readonly isRelabelled: boolean;
}

export interface Peaks {
  /** The distinct modes that may carry weight, the heaviest first. */
  readonly peaks: Peak[];
  /** False if others as high as the best had to be left out. */
  readonly complete: boolean;
}

/** Measures the best mode, the optimiser's others, and their twins with states exchanged. It asks about vectors θ. */
export function* findPeaks(space: Space, map: PriorMap, best: Mode, modes: readonly Mode[]): Fitter<Peaks> {
  const floor = best.logLikelihood - NEGLIGIBLE;
  // A spike on σ's floor is high, but too narrow to weigh anything.
  let waiting = [best, ...modes.filter(({ degenerate, logLikelihood }) => !degenerate && logLikelihood > floor)].map(
    ({ theta, logLikelihood }): PeakGuess => ({
      fractions: map.toFractions(theta),
      logLikelihood,
      isRelabelled: false,
    }),
  );
  const peaks: Peak[] = [];
  while (waiting.length > 0 && peaks.length < MOST_PEAKS) {
    const [{ fractions, logLikelihood, isRelabelled }, ...others] = waiting;
    const peak = yield* Peak.measure(map, fractions, logLikelihood);
    peaks.push(peak);
    const twins = isRelabelled ? [] : yield* twinsOf(peak, space, map);
    waiting = [...others, ...twins]
      .filter((one) => one.logLikelihood > floor && !peaks.some((known) => known.covers(one.fractions)))
      .sort((a, b) => b.logLikelihood - a.logLikelihood);
  }

  const [first] = peaks.sort((a, b) => b.logMass - a.logMass || 0);
  return {
    peaks: peaks.filter((peak) => peak === first || peak.logMass > first.logMass - NEGLIGIBLE),
    complete: !waiting.some((one) => one.isRelabelled && one.logLikelihood > best.logLikelihood - 1),
  };
}

function* twinsOf(peak: Peak, space: Space, map: PriorMap): Fitter<PeakGuess[]> {
  const twins = relabellings(peak.theta, space).map((theta) => map.toFractions(withTies(theta, space)));
  if (twins.length === 0) return [];
  const values = yield twins.map((fractions) => map.fromFractions(fractions, new Float64Array(map.size)));
  return twins.map((fractions, i) => ({ fractions, logLikelihood: values[i], isRelabelled: true }));
}

/** Two values that break an order meet halfway, which is nearer than sorting them. */
function withTies(theta: Float64Array, { ascending }: Space): Float64Array {
  for (const [i, j] of ascending) if (theta[i] > theta[j]) theta[i] = theta[j] = (theta[i] + theta[j]) / 2;
  return theta;
}

// Intervals for what follows from a fit's parameters, and why a best fit may lie outside its own.

import type { Motion } from "../../../kernels/motion.js";
import { quantile } from "../../common/statistics.js";
import { motionAt } from "../../model/model.js";
import type { CheckedFit } from "../detail.js";

/** Follows a best fit that lies outside its interval, and begins the note that says why. */
export const MARKS = { bound: "*", skew: "†" } as const;

const NOTES = {
  [MARKS.bound]:
    "The best fit lies on a bound of what the model allows. A 95% interval leaves out the outer 2.5% at each " +
    "end, so it stops short of that bound. The data agree with any value from the bound to the interval's far end.",
  [MARKS.skew]:
    "The best fit lies outside its interval: the likelihood peaks away from where most of the posterior lies, " +
    "so the data fix this value poorly. Quote the interval.",
};

export interface Interval {
  readonly low: number;
  readonly high: number;
  /** One of `MARKS`, or empty where the interval holds the best fit. */
  readonly mark: string;
}

export function notesFor(intervals: readonly (Interval | undefined)[]): string[] {
  const used = Object.values(MARKS).filter((mark) => intervals.some((interval) => interval?.mark === mark));
  return used.map((mark) => `${mark} ${NOTES[mark]}`);
}

/** The 95% intervals of one fit. Each is missing where the fit has no posterior, or the quantity is fixed. */
export class Intervals {
  private readonly best: number[];
  private readonly draws: Motion[];

  constructor(private readonly checked: CheckedFit) {
    this.best = checked.fit.estimates.map(({ mle }) => mle);
    const columns = (checked.fit.thinned ?? []).map((chains) => chains.flat());
    this.draws = (columns[0] ?? []).map((_, i) => this.motionAt(columns.map((column) => column[i])));
  }

  ofParameter(i: number): Interval | undefined {
    const { posterior } = this.checked.fit.estimates[i];
    return posterior && this.marked(this.best[i], posterior.low, posterior.high, [i]);
  }

  /**
   * The stored draws are thinned, and a parameter's own interval comes from them all. So that no value has two
   * intervals, a quantity that only rises or falls with one parameter takes the ends of that parameter's.
   */
  of(quantity: (motion: Motion) => number): Interval | undefined {
    const value = quantity(this.checked.motion);
    const varying = this.checked.fit.estimates.flatMap(({ posterior }, i) => {
      if (!posterior) return [];
      const at = (theta: number): number => quantity(this.motionAt(this.best.with(i, theta)));
      const [first, middle, last] = [posterior.low, posterior.median, posterior.high].map(at);
      const isFlat =
        Math.abs(first - last) <= 1e-12 * Math.abs(first) && Math.abs(first - middle) <= 1e-12 * Math.abs(first);
      return isFlat ? [] : { i, first, last };
    });
    const parameters = varying.map(({ i }) => i);
    const drawn = Float64Array.from(this.draws, quantity).filter(Number.isFinite).sort();
    const [low, high] = [quantile(drawn, 0.025), quantile(drawn, 0.975)];
    if (!(high - low > 1e-12 * Math.abs(high))) return undefined;
    if (varying.length !== 1 || !this.followsOnly(parameters[0], quantity))
      return this.marked(value, low, high, parameters);
    const [{ first, last }] = varying;
    return this.marked(value, Math.min(first, last), Math.max(first, last), parameters);
  }

  /** Whether the draws, put in the order of parameter i, put the quantity in order too. */
  private followsOnly(i: number, quantity: (motion: Motion) => number): boolean {
    const thetas = this.checked.fit.thinned?.[i].flat() ?? [];
    const values = [...thetas.keys()].sort((a, b) => thetas[a] - thetas[b]).map((draw) => quantity(this.draws[draw]));
    const direction = Math.sign(values[values.length - 1] - values[0]);
    return values.every((value, j) => j === 0 || direction * (value - values[j - 1]) >= -1e-12 * Math.abs(value));
  }

  private marked(value: number, low: number, high: number, parameters: readonly number[]): Interval {
    const cause = parameters.some((i) => this.checked.onBound[i]) ? MARKS.bound : MARKS.skew;
    return { low, high, mark: value < low || value > high ? cause : "" };
  }

  private motionAt(theta: readonly number[]): Motion {
    return motionAt(this.checked.model, theta, this.checked.motion.dt);
  }
}

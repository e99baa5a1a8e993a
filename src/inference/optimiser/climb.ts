import type { Fitter } from "../fitter.js";
import { Derivatives } from "./derivatives.js";
import { LineSearch, type Place } from "./line-search.js";
import { difference, Quadratic } from "./quadratic.js";

export interface ClimbSettings {
  /** The size of the rounding noise in the function's values. */
  readonly noise: number;
  /** [k] How far along each axis to take the first differences. */
  readonly firstSteps?: Float64Array;
  /** The climb ends when it expects to gain less than this. */
  readonly tolerance: number;
  /** Whether to spare evaluations, at the risk of ending a little short on a flat ridge. */
  readonly isQuick?: boolean;
  /** Marks a place where the function rises without bound, so that no maximum lies ahead. */
  readonly isDegenerate?: (point: Float64Array, gradient: Float64Array) => boolean;
  /** Is told of each step, and may end the climb there. */
  readonly hasMerged?: (point: Float64Array, value: number, curvature: Float64Array) => boolean;
}

export interface Maximum extends Place {
  readonly ending: "converged" | "degenerate" | "merged" | "out of steps";
}

/** A climb is given up after this many steps in a degenerate place. A few let its other parameters settle. */
const DEGENERATE_STEPS = 6;
/** The curvature is measured again after this many steps, or once they have gained this much. */
const CURVATURE_LASTS = { steps: 3, gain: 5 };

/**
 * Climbs to a local maximum in the unit cube by a quasi-Newton method, on finite differences. From the same guesses
 * `climbByScores` needs as many evaluations and ends a little lower, and it can ask only about `camera`, on the processor.
 */
export function* climb(start: Float64Array, settings: ClimbSettings): Fitter<Maximum> {
  const { noise, tolerance, isQuick, isDegenerate, hasMerged } = settings;
  const size = start.length;
  let point = start;
  let [value] = yield [start];
  if (size === 0 || value === -Infinity) return { point, value, ending: "converged" };

  const derivatives = new Derivatives(settings.firstSteps ?? start.map(() => 1e-3), noise);
  const model = new Quadratic(size);
  const lineSearch = new LineSearch(size, noise);
  let last: { point: Float64Array; gradient: Float64Array } | undefined;
  let [smallGains, stalls, degenerateSteps, lastGain] = [0, 0, 0, 0];
  let measured = { step: 0, value };

  for (let step = 0; step < 200 + 20 * size; step++) {
    const isRecent = step - measured.step < CURVATURE_LASTS.steps && value - measured.value < CURVATURE_LASTS.gain;
    const isKnown = isQuick && last && isRecent && !lineSearch.wasUnderrated;
    if (!isKnown) measured = { step, value };
    const trusted: boolean = yield* isKnown ? derivatives.update(point, value) : derivatives.measure(point, value);
    const { gradient, curvature } = derivatives;
    degenerateSteps = isDegenerate?.(point, gradient) ? degenerateSteps + 1 : 0;
    if (last) model.learn(difference(point, last.point), difference(last.gradient, gradient), curvature);
    else model.reset(gradient, curvature);

    const { move, gain } = model.bestMove(point, gradient);
    smallGains = gain < tolerance && trusted ? smallGains + 1 : 0;
    // Where the gains shrink fast, the next can be foreseen, and needs no step to show that it is small.
    if (isQuick && last && trusted && gain < 5 * tolerance && (gain * gain) / lastGain < tolerance / 10) smallGains = 2;
    lastGain = gain;
    const next = yield* lineSearch.along({ point, value }, { move, gain });
    // A curvature that was measured nearer to a face can be many times too high, and make every gain seem small.
    if (isQuick && lineSearch.wasUnderrated) smallGains = 0;
    // A model that leads nowhere is forgotten. If a fresh one leads nowhere either, this is the top.
    stalls = next ? 0 : stalls + (trusted ? 1 : 0.25);
    last = next && trusted ? { point, gradient: gradient.slice() } : undefined;
    if (next) ({ point, value } = next);
    if (trusted && hasMerged?.(point, value, curvature)) return { point, value, ending: "merged" };
    if (smallGains >= 2 || stalls >= 2 || degenerateSteps >= DEGENERATE_STEPS) {
      return { point, value, ending: degenerateSteps > 0 ? "degenerate" : "converged" };
    }
  }
  return { point, value, ending: "out of steps" };
}

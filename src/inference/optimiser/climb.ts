import { rowsOf } from "../../../kernels/arrays.js";
import type { Fitter } from "../fitter.js";
import { Derivatives } from "./derivatives.js";
import { difference, moveInCube, Quadratic } from "./quadratic.js";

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

export interface Maximum {
  readonly point: Float64Array;
  readonly value: number;
  readonly ending: "converged" | "degenerate" | "merged" | "out of steps";
}

/** Multiples of the proposed move. They come in fours, since four cost a CPU no more than one. */
const STEP_LENGTHS = [
  [1, 2, 0.45, 0.15],
  [0.04, 0.01, 0.002, 0.0003],
];
/** A climb is given up after this many steps in a degenerate place. A few let its other parameters settle. */
const DEGENERATE_STEPS = 6;
/** The curvature is measured again after this many steps, or once they have gained this much. */
const CURVATURE_LASTS = { steps: 3, gain: 5 };
/** A step was foreseen if its gain was within this factor of the quadratic model's. */
const FORESEEN = 4 / 3;

/**
 * Climbs to a local maximum in the unit cube by a quasi-Newton method, on finite differences. Under the paper's
 * likelihood these beat `climbByScores`, which from the same guesses needs more evaluations to come less near.
 */
export function* climb(start: Float64Array, settings: ClimbSettings): Fitter<Maximum> {
  const { noise, tolerance, isQuick, isDegenerate, hasMerged } = settings;
  const size = start.length;
  let point = start;
  let [value] = yield [start];
  if (size === 0 || value === -Infinity) return { point, value, ending: "converged" };

  const derivatives = new Derivatives(settings.firstSteps ?? start.map(() => 1e-3), noise);
  const model = new Quadratic(size);
  const trials = rowsOf(STEP_LENGTHS[0].length, size);
  let last: { point: Float64Array; gradient: Float64Array } | undefined;
  let [smallGains, stalls, degenerateSteps, lastGain] = [0, 0, 0, 0];
  let measured = { step: 0, value };
  let wasForeseen = false;

  for (let step = 0; step < 200 + 20 * size; step++) {
    const isKnown =
      isQuick && last && step - measured.step < CURVATURE_LASTS.steps && value - measured.value < CURVATURE_LASTS.gain;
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
    const allowedLoss = gain < 3 * noise ? 2 * noise : 0;
    const enough: number | undefined = wasForeseen ? value + gain / FORESEEN - 2 * noise : undefined;
    const next: Step | undefined = yield* lineSearch(point, value, move, { allowedLoss, enough }, trials);
    const gained: number = next ? next.value - value : 0;
    wasForeseen = next?.length === 1 && gained > gain / FORESEEN - 2 * noise && gained < gain * FORESEEN + 2 * noise;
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

interface Step {
  readonly point: Float64Array;
  readonly value: number;
  /** As a multiple of the proposed move. */
  readonly length: number;
}

/**
 * The best point along a move, if any is better than here. Near the top the gradient knows more than noisy values do, so
 * the whole move is taken unless it loses more than `allowedLoss`. If there is a value that is `enough`, the whole move
 * is first tried alone.
 *
 * @param trials room for the points that are tried
 */
function* lineSearch(
  from: Float64Array,
  value: number,
  move: Float64Array,
  { allowedLoss, enough }: { allowedLoss: number; enough?: number },
  trials: readonly Float64Array[],
): Fitter<Step | undefined> {
  if (enough !== undefined) {
    const point = moveInCube(from, move, 1);
    const values = yield [point];
    if (values[0] > enough) return { point, value: values[0], length: 1 };
  }
  for (const lengths of STEP_LENGTHS) {
    for (let i = 0; i < trials.length; i++) moveInCube(from, move, lengths[i], trials[i]);
    const values = yield trials;
    let best = 0;
    for (let i = 1; i < trials.length; i++) if (values[i] > values[best] + allowedLoss) best = i;
    if (values[best] > value - allowedLoss)
      return { point: trials[best].slice(), value: values[best], length: lengths[best] };
  }
  return undefined;
}

import { rowsOf } from "../../../kernels/arrays.js";
import type { Fitter } from "../fitter.js";
import { moveInCube } from "./quadratic.js";

/** Multiples of the proposed move. They come in fours, since four cost a CPU no more than one. */
const LENGTHS = [
  [1, 2, 0.45, 0.15],
  [0.04, 0.01, 0.002, 0.0003],
];
/** A step was foreseen if it gained what the quadratic model said, to within this factor. */
const FORESEEN = 4 / 3;

export interface Place {
  readonly point: Float64Array;
  readonly value: number;
}

/** Chooses how far to go along each move of one climb. After a step that was foreseen, it first tries the whole move alone. */
export class LineSearch {
  private readonly trials: Float64Array[];
  private wasForeseen = false;
  /** The last step gained more than was foreseen, so the model's curvature is too high. */
  wasUnderrated = false;

  /** @param noise the rounding in a value */
  constructor(
    size: number,
    private readonly noise: number,
  ) {
    this.trials = rowsOf(LENGTHS[0].length, size);
  }

  /** The best place along a move that is expected to `gain` so much, if any is better than here. */
  *along(here: Place, { move, gain }: { move: Float64Array; gain: number }): Fitter<Place | undefined> {
    const { trials, noise } = this;
    const [least, most] = [here.value + gain / FORESEEN - 2 * noise, here.value + gain * FORESEEN + 2 * noise];
    const take = (trial: number, length: number, value: number): Place => {
      this.wasUnderrated = value > most;
      this.wasForeseen = length === 1 && value > least && !this.wasUnderrated;
      return { point: trials[trial].slice(), value };
    };
    if (this.wasForeseen) {
      const values = yield [moveInCube(here.point, move, 1, trials[0])];
      if (values[0] > least) return take(0, 1, values[0]);
    }

    // Near the top the gradient knows more than noisy values do, so the whole move is taken unless it loses more than this.
    const allowedLoss = gain < 3 * noise ? 2 * noise : 0;
    for (const lengths of LENGTHS) {
      for (let i = 0; i < trials.length; i++) moveInCube(here.point, move, lengths[i], trials[i]);
      const values = yield trials;
      let best = 0;
      for (let i = 1; i < trials.length; i++) if (values[i] > values[best] + allowedLoss) best = i;
      if (values[best] > here.value - allowedLoss) return take(best, lengths[best], values[best]);
    }
    this.wasForeseen = this.wasUnderrated = false;
    return undefined;
  }
}

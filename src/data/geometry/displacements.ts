// How a movie's motion divides among directions, free of the noise in its positions.

import { sumOver } from "../../../kernels/arrays.js";
import { quantileOf } from "../../common/statistics.js";
import type { Positions } from "../tracks/positions.js";
import { spacedIndices } from "./points.js";

export interface OffAxis {
  /** Of the squared displacement, from 0 to 1. */
  readonly share: number;
  /** The motion off the axis is more than noise could give. */
  readonly isSignificant: boolean;
}

const MOST_WINDOWS = 5000;
const FEWEST_WINDOWS = 3;
/** In standard errors. */
const SIGNIFICANT = 4;

/**
 * Windows of consecutive frames with no mislink. Each has two displacements over the same number of frames, a frame
 * apart. They share no position, so their product estimates a squared displacement to which noise adds nothing.
 */
export class Displacements {
  /** The first spot of each window. */
  readonly windows: readonly number[];
  /** Frames in a displacement. Slow motion needs many to stand out, and short tracks allow few. */
  readonly lag: number;
  private readonly columns: readonly Float64Array[];

  constructor(positions: Positions) {
    this.columns = Object.values(positions.coordinates);
    const isSound = soundSteps(positions);
    const stretches = isSound.reduce((sum, sound) => sum + 1 - sound, 0);
    this.lag = Math.min(Math.max(Math.floor(isSound.length / stretches / 6), 2), 16);
    const windows: number[] = [];
    for (let from = 0, i = 0; i < isSound.length; i++) {
      if (isSound[i] && i - from < this.lag) continue;
      if (isSound[i]) windows.push(from);
      from = i + 1;
    }
    this.windows = spacedIndices(windows.length, MOST_WINDOWS).map((i) => windows[i]);
  }

  /** A window's two displacements in one coordinate. */
  of(values: Float64Array, window: number): [first: number, second: number] {
    return [values[window + this.lag] - values[window], values[window + this.lag + 1] - values[window + 1]];
  }

  /**
   * Undefined where no motion stands out from the noise.
   *
   * @param along a window's two displacements along the axis
   * @param second the other coordinate that is in use, in the plane
   */
  offAxis(along: (window: number) => readonly [number, number], second?: Float64Array): OffAxis | undefined {
    const whole = this.windows.map((window) => squaresOf(this.columns.map((values) => this.of(values, window))));
    const across = this.windows.map((window, i) => {
      const { sum, difference } = squaresOf([along(window), ...(second ? [this.of(second, window)] : [])]);
      return { sum: whole[i].sum - sum, difference: Math.max(whole[i].difference - difference, 0) };
    });
    const isSignificant = standsOut(across);
    if (!isSignificant && !standsOut(whole)) return undefined;
    const [off, all] = [across, whole].map((some) => sumOver(some, ({ sum, difference }) => sum - difference));
    return { share: Math.max(off / Math.max(all, off), 0), isSignificant };
  }
}

/** The squared sum and difference of a window's two displacements. They differ by four times the product. */
interface Squares {
  readonly sum: number;
  readonly difference: number;
}

function squaresOf(pairs: readonly (readonly [number, number])[]): Squares {
  return { sum: sumOver(pairs, ([a, b]) => (a + b) ** 2), difference: sumOver(pairs, ([a, b]) => (a - b) ** 2) };
}

/** An F test: noise alone makes sums and differences alike. Uneven noise has fewer degrees of freedom (Satterthwaite). */
function standsOut(windows: readonly Squares[]): boolean {
  const [signal, noise] = [sumOver(windows, ({ sum }) => sum), sumOver(windows, ({ difference }) => difference)];
  const freedom = 3 / sumOver(windows, ({ difference }) => (difference / noise) ** 2) || windows.length;
  return windows.length >= FEWEST_WINDOWS && Math.log(signal / noise) > SIGNIFICANT * Math.sqrt(4 / freedom);
}

/** For each spot, 1 if its track goes on in the next frame, and not by a lone jump far beyond most steps. */
function soundSteps({ starts, frames, coordinates }: Positions): Uint8Array {
  const columns = Object.values(coordinates);
  const dot = (i: number, j: number): number =>
    columns.reduce((sum, values) => sum + (values[i + 1] - values[i]) * (values[j + 1] - values[j]), 0);
  const isStep = new Uint8Array(frames.length).map((_, i) => Number(frames[i + 1] === frames[i] + 1 && dot(i, i) >= 0));
  for (const start of starts) isStep[start - 1] = 0;

  const sizes = spacedIndices(frames.length, 4 * MOST_WINDOWS).flatMap((i) => (isStep[i] ? dot(i, i) : []));
  const large = 4 ** 2 * quantileOf(sizes, 0.9);
  return isStep.map((step, i) => {
    const goesOn = (j: number): boolean => isStep[j] === 1 && dot(i, j) > 0.2 * dot(i, i);
    return Number(step === 1 && (dot(i, i) <= large || goesOn(i - 1) || goesOn(i + 1)));
  });
}

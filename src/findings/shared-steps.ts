// A stage that moves adds the same step to every track. A correction for drift takes the mean step from every track,
// which makes still cargo move against the rest, and leaves steps that cancel in each frame.

import { type Finding, finding } from "./finding.js";
import { THRESHOLDS } from "./thresholds.js";
import type { Positions } from "./tracks.js";

const { score: SURE, windows: FEWEST, alike: ALIKE, cancelling: CANCELLING } = THRESHOLDS.tracks.shared;

/** In frames. A slow drift, or a smoothed correction, shows only over the longer ones. */
const WIDTHS = [1, 3, 9];
/** No one moment, such as a knock to the stage, counts for more than three standard deviations. */
const CAP = 9;

/** @param movieOf tracks of different movies share no frame */
export function* checkSharedSteps(
  file: string,
  positions: Positions,
  movieOf: (track: number) => unknown,
): Generator<Finding> {
  for (const width of positions.kind === "positions" ? WIDTHS : []) {
    const moments = momentsOf(positions, movieOf, width).filter(({ tracks, squares }) => tracks > 2 && squares > 0);
    // Among independent tracks each ratio has a mean of 1, and is no more spread than a χ² with one degree of freedom.
    let [capped, excess, most] = [0, 0, 0];
    for (const { sum, squares, tracks } of moments) {
      const ratio = Math.hypot(...sum) ** 2 / squares;
      capped += Math.min(ratio, CAP) / moments.length;
      excess += ratio - 1;
      most += tracks - 1;
    }
    const isSure = moments.length >= FEWEST && moments.length * (capped - 1 - Math.log(capped)) > SURE ** 2;
    if (isSure && (capped < CANCELLING || (capped > 1 && excess / most > ALIKE)))
      return yield finding("shared steps", { file }, { cancel: capped < 1 });
  }
}

/**
 * At every so many frames, the tracks' changes of velocity from one window to the next: their sum, and that of their
 * squares. A steady velocity drops out, so tracks may all run one way.
 */
function momentsOf({ starts, frames, coordinates }: Positions, movieOf: (track: number) => unknown, width: number) {
  const columns = Object.values(coordinates).flatMap((values) => (values ? [values] : []));
  const movies = new Map<unknown, Map<number, { sum: number[]; squares: number; tracks: number }>>();
  for (let track = 0; track + 1 < starts.length; track++) {
    const moments = movies.get(movieOf(track)) ?? new Map();
    movies.set(movieOf(track), moments);
    for (let i = starts[track] + width; i + width < starts[track + 1]; i++) {
      if (frames[i] % (2 * width) !== 0 || frames[i + width] - frames[i - width] !== 2 * width) continue;
      const moment = moments.get(frames[i]) ?? { sum: columns.map(() => 0), squares: 0, tracks: 0 };
      if (moment.tracks++ === 0) moments.set(frames[i], moment);
      for (const [k, values] of columns.entries()) {
        const change = values[i + width] - 2 * values[i] + values[i - width] || 0;
        moment.sum[k] += change;
        moment.squares += change ** 2;
      }
    }
  }
  return [...movies.values()].flatMap((moments) => [...moments.values()]);
}

// Positions that a tracker made up where it saw no spot. Rounding and whole pixels also make positions repeat or line
// up, but they make other coincidences as common, which no tracker does. So each count is held against such a control.

import { THRESHOLDS } from "../../findings/thresholds.js";
import type { Positions } from "./positions.js";

const { chance: MOST_CHANCE, flicker, excess, least, tolerance: WIDEST } = THRESHOLDS.tracks.filled;

/** [spots] 1 where a position is that of the frame before. */
export function heldSpots(positions: Positions): Uint8Array {
  const columns = Object.values(positions.coordinates);
  const isSame = (i: number, j: number): boolean => columns.every((values) => !Math.abs(values[i] - values[j]));
  const held = new Uint8Array(positions.frames.length);
  const [moves, afterHolds] = [0, 1].map(() => ({ all: 0, back: 0 }));
  for (const [track, end] of positions.starts.subarray(1).entries()) {
    for (let i = positions.starts[track] + 1, before = -1; i < end; i++) {
      held[i] = Number(isSame(i, i - 1));
      if (held[i]) continue;
      // The control: a move exactly back to the last other position.
      for (const count of before < 0 ? [] : held[i - 1] ? [moves, afterHolds] : [moves]) {
        count.all++;
        count.back += Number(isSame(i, before));
      }
      before = i - 1;
    }
  }
  // Noise of less than a pixel leaves a spot where it is for long, but then flickers between the same two pixels.
  const flickers = afterHolds.back > flicker * afterHolds.all + 1;
  const count = held.reduce((sum, one) => sum + one, 0);
  return !flickers && surplus(count, moves.back, moves.all) >= least ? held : held.fill(0);
}

/** [spots] 1 where a position lies on the straight line between its neighbours. */
export function interpolatedSpots(positions: Positions): Uint8Array {
  // The control: the steps on each side of one step are the same, though it is not.
  const [bends, controls] = [0, 1].map((apart) => changesOf(positions, apart));
  const sizes = bends.filter(Number.isFinite).sort();
  const usual = sizes[Math.floor(0.75 * sizes.length)];
  // The rounding is not known, since units may have been changed after it. So the tolerance that tells most is taken.
  let best = { tolerance: -1, surplus: least as number };
  for (let tolerance = WIDEST * usual; tolerance > 1e-6 * usual; tolerance /= 2) {
    let [straight, alike, others] = [0, 0, 0];
    for (let i = 0; i < bends.length; i++) {
      if (bends[i] <= tolerance) straight++;
      else if (bends[i + 1] > tolerance && controls[i] >= 0) {
        others++;
        alike += Number(controls[i] <= tolerance);
      }
    }
    const found = surplus(straight, alike, others);
    if (found >= best.surplus) best = { tolerance, surplus: found };
  }
  return Uint8Array.from(bends, (bend) => Number(bend <= best.tolerance));
}

/** How far a count is beyond what its control allows, given the control's count among the other spots. */
function surplus(count: number, control: number, others: number): number {
  return others === 0 || control > MOST_CHANCE * others ? 0 : count - excess * (control + 1) * (1 + count / others);
}

/** [spots] How the velocity into a spot differs from that out of the spot `apart` further on. NaN at a track's ends. */
function changesOf({ starts, frames, coordinates }: Positions, apart: number): Float64Array {
  const changes = new Float64Array(frames.length).fill(Number.NaN);
  for (const values of Object.values(coordinates)) {
    const velocity = (i: number): number => (values[i + 1] - values[i]) / (frames[i + 1] - frames[i]);
    for (let track = 0; track + 1 < starts.length; track++) {
      for (let i = starts[track] + 1; i + apart + 1 < starts[track + 1]; i++)
        changes[i] = Math.max(changes[i] || 0, Math.abs(velocity(i + apart) - velocity(i - 1)) || 0);
    }
  }
  return changes;
}

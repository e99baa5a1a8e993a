import * as Plot from "@observablehq/plot";
import type { LikelihoodKind } from "../../../kernels/backend.js";
import { filterFor } from "../../../kernels/reference/likelihood.js";
import type { Dataset } from "../../data/dataset.js";
import { decode } from "../../inference/checks/decode.js";
import type { CheckedFit } from "../detail.js";
import { short } from "../format.js";
import type { Markup } from "../html.js";
import { colour, sheet } from "./sheet.js";

const MOST_INCREMENTS = 5000;
const MOST_PIECES = 1500;
/** Increments past the last one drawn that are still decoded, so that it too is judged by what follows it. */
const LOOK_AHEAD = 200;

/** A stretch of one track in one state, as [time, position]. */
interface Piece {
  readonly state: number;
  readonly points: [number, number][];
}

/** Returns the plot, and how many increments it shows. */
export function trackPlot(
  data: Dataset,
  { model, motion }: CheckedFit,
  kind: LikelihoodKind,
): { svg: Markup; frames: number } {
  const n = model.states.length;
  const pieces: Piece[] = [];
  const lengths = data.lengths.map((length) => Math.min(length, MOST_INCREMENTS + LOOK_AHEAD));
  let [segment, frames] = [0, 0];

  for (const { states: probabilities } of decode(filterFor(motion, data, kind, "exact"), {
    increments: data.increments,
    lengths,
  })) {
    const stateAt = (i: number): number => {
      const frame = probabilities.subarray(i * n, (i + 1) * n);
      return frame.indexOf(Math.max(...frame));
    };
    let point: [number, number] = [data.firstFrames[segment] * motion.dt, data.origins[segment]];
    pieces.push({ state: stateAt(0), points: [point] });
    for (let i = 1; i <= lengths[segment] && frames < MOST_INCREMENTS && pieces.length < MOST_PIECES; i++) {
      const dy = data.increments[frames++];
      // The colour changes midway between two frames.
      const middle: [number, number] = [point[0] + motion.dt / 2, point[1] + dy / 2];
      if (stateAt(i) !== stateAt(i - 1)) {
        pieces[pieces.length - 1].points.push(middle);
        pieces.push({ state: stateAt(i), points: [middle] });
      }
      point = [point[0] + motion.dt, point[1] + dy];
      pieces[pieces.length - 1].points.push(point);
    }
    segment++;
    if (frames >= MOST_INCREMENTS || pieces.length >= MOST_PIECES) break;
  }

  const gap = [Number.NaN, Number.NaN];
  const lines = model.states.map((_, state) => {
    const points = pieces.flatMap((piece) => (piece.state === state ? [...piece.points, gap] : []));
    return Plot.line(points, { stroke: colour(state), strokeWidth: frames > 1000 ? 1.3 : 2 });
  });
  const y = { label: "position", labelArrow: "none", tickFormat: (value: number) => short(value, 6) } as const;
  const panel = {
    height: 340,
    marginLeft: 62,
    marginBottom: 40,
    x: { label: "time", labelArrow: "none" } as const,
    y,
    marks: lines,
  };
  return { svg: sheet([panel], 1, model.states), frames };
}

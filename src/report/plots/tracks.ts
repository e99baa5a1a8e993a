import * as Plot from "@observablehq/plot";
import type { LikelihoodKind } from "../../../kernels/backend.js";
import { filterFor } from "../../../kernels/reference/likelihood.js";
import type { Dataset } from "../../data/dataset.js";
import { type DecodedTrack, exampleTracks, type Frame } from "../derived/example-tracks.js";
import type { CheckedFit } from "../detail.js";
import type { Markup } from "../html.js";
import { unitOf, withUnit } from "../units.js";
import { colour, INK, label, type Panel, sheet } from "./sheet.js";

const GAP = [Number.NaN, Number.NaN];

/** A panel for each of a few tracks, all on one scale. Returns the plot, and how much of the data it shows. */
export function trackPlot(
  data: Dataset,
  { model, motion, units, outliers }: CheckedFit,
  kind: LikelihoodKind,
): { svg: Markup; tracks: number; frames: number } {
  const flagged = new Set(outliers.map(({ track }) => track));
  const tracks = exampleTracks(data, filterFor(motion, data, kind, "rough"), flagged);
  const boxes = tracks.map(boxOf);
  const duration = Math.max(...boxes.map(({ first, last }) => last - first));
  const height = 1.1 * Math.max(...boxes.map(({ low, high }) => high - low)) || motion.sigma;
  const columns = tracks.length <= 3 ? 1 : tracks.length === 4 ? 2 : 3;

  const panels = tracks.map(({ name, stretches }, i): Panel => {
    const { first, low, high } = boxes[i];
    const lines = model.states.map((_, state) =>
      Plot.line(
        stretches.flatMap((frames) => piecesIn(frames, state, motion.dt)),
        { stroke: colour(state), strokeWidth: duration * columns > 1000 ? 1.2 : 2 },
      ),
    );
    const marked = stretches.flatMap((frames) => frames.filter((_, j) => isMarked(frames, j)));
    return {
      height: tracks.length === 1 ? 340 : 190,
      marginLeft: 48,
      marginTop: 28,
      x: {
        domain: [first * motion.dt, (first + duration) * motion.dt],
        label: withUnit("time", unitOf("time", units)),
      },
      y: {
        domain: [(low + high - height) / 2, (low + high + height) / 2],
        clamp: true,
        ticks: tracks.length === 1 ? 8 : 4,
        label: `track ${label(name, 36 / columns)}: ${withUnit("position", unitOf("length", units))}`,
      },
      marks: [
        ...lines,
        Plot.dot(marked, { x: (d) => d.frame * motion.dt, y: "position", symbol: "times", stroke: INK, r: 4.5 }),
      ],
    };
  });
  const legend = [...model.states, ...(outliers.length > 0 ? [{ name: "outlier", sign: "×" }] : [])];
  const frames = tracks.flatMap(({ stretches }) => stretches).reduce((sum, { length }) => sum + length - 1, 0);
  return { svg: sheet(panels, columns, legend), tracks: tracks.length, frames };
}

/** A mislinked position has an outlier on each side, and gets the one mark. A lone jump gets one where it lands. */
function isMarked(frames: readonly Frame[], j: number): boolean {
  return frames[j].afterOutlier && (isMislinked(frames, j) || !frames[j - 1].afterOutlier);
}

function isMislinked(frames: readonly Frame[], j: number): boolean {
  return frames[j].afterOutlier && frames[j + 1]?.afterOutlier === true;
}

/** Mislinked positions are left out, since one would flatten every track. They are drawn on the panel's edge. */
function boxOf({ stretches }: DecodedTrack): { first: number; last: number; low: number; high: number } {
  const all = stretches.flat();
  const positions = stretches.flatMap((frames) =>
    frames.flatMap((one, j) => (isMislinked(frames, j) ? [] : one.position)),
  );
  return {
    first: all[0].frame,
    last: all[all.length - 1].frame,
    low: Math.min(...positions),
    high: Math.max(...positions),
  };
}

/** One state's parts of a stretch, as [time, position] with gaps between. The colour changes midway between frames. */
function piecesIn(frames: readonly Frame[], state: number, dt: number): number[][] {
  const between = (a: Frame, b: Frame): number[] => [((a.frame + b.frame) / 2) * dt, (a.position + b.position) / 2];
  return frames.flatMap((here, j) => {
    if (here.state !== state) return [];
    const [before, after] = [frames[j - 1], frames[j + 1]];
    return [
      ...(before && before.state !== state ? [between(before, here)] : []),
      [here.frame * dt, here.position],
      ...(after && after.state !== state ? [between(here, after)] : []),
      ...(after?.state === state ? [] : [GAP]),
    ];
  });
}

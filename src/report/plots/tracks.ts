import * as Plot from "@observablehq/plot";
import type { LikelihoodKind } from "../../../kernels/backend.js";
import { filterFor } from "../../../kernels/reference/likelihood.js";
import type { Dataset } from "../../data/dataset.js";
import { type DecodedTrack, exampleTracks, type Frame } from "../derived/example-tracks.js";
import type { CheckedFit } from "../detail.js";
import type { Markup } from "../html.js";
import { unitOf, withUnit } from "../units.js";
import { colour, INK, label, type Panel, sheet, WIDTH } from "./sheet.js";

const GAP = [Number.NaN, Number.NaN];

type Range = readonly [low: number, high: number];

/** Where a frame is drawn. */
type Place = (frame: Frame) => [across: number, up: number];

/** The axes of one panel for each track, and how many go in a row. */
interface Layout {
  readonly place: Place;
  readonly columns: number;
  readonly frames: readonly Panel[];
}

/** A panel for each of a few tracks, all on one scale. Returns the plot, and how much of the data it shows. */
export function trackPlot(
  data: Dataset,
  checked: CheckedFit,
  kind: LikelihoodKind,
): { svg: Markup; tracks: number; frames: number } {
  const { model, motion, outliers, isPlanar } = checked;
  const flagged = new Set(outliers.map(({ track }) => track));
  const tracks = exampleTracks(data, filterFor(motion, data, kind, "rough"), flagged);
  const { place, columns, frames: axes } = (isPlanar ? inPlane : againstTime)(tracks, checked);
  const lengths = tracks.map(({ stretches }) => stretches.reduce((sum, { length }) => sum + length - 1, 0));
  const strokeWidth = Math.max(...lengths) * columns > 1000 ? 1.2 : 2;

  const panels = tracks.map(({ stretches }, i): Panel => {
    const lines = model.states.map((_, state) =>
      Plot.line(
        stretches.flatMap((frames) => piecesIn(frames, state, place)),
        { stroke: colour(state), strokeWidth },
      ),
    );
    const marked = stretches.flatMap((frames) => frames.filter((_, j) => isMarked(frames, j)));
    const marks = [
      ...lines,
      Plot.dot(isPlanar ? [place(stretches[0][0])] : [], { stroke: INK, r: 4 }),
      Plot.dot(marked.map(place), { symbol: "times", stroke: INK, r: 4.5 }),
    ];
    return { ...axes[i], marks };
  });
  const legend = [...model.states, ...(outliers.length > 0 ? [{ name: "outlier", sign: "×" }] : [])];
  return { svg: sheet(panels, columns, legend), tracks: tracks.length, frames: lengths.reduce((a, b) => a + b) };
}

function againstTime(tracks: readonly DecodedTrack[], { motion, units }: CheckedFit): Layout {
  const place: Place = ({ frame, position }) => [frame * motion.dt, position];
  const boxes = tracks.map((track) => boxOf(track, place));
  const [duration, height] = sizeOf(boxes);
  const columns = tracks.length <= 3 ? 1 : tracks.length === 4 ? 2 : 3;
  const frames = boxes.map(([[start], positions], i) => ({
    height: tracks.length === 1 ? 340 : 190,
    marginLeft: 48,
    marginTop: 28,
    x: { domain: [start, start + duration], label: withUnit("time", unitOf("time", units)) },
    y: {
      domain: around(positions, 1.1 * height || motion.sigma),
      clamp: true,
      ticks: tracks.length === 1 ? 8 : 4,
      label: `track ${label(tracks[i].name, 36 / columns)}: ${withUnit("position", unitOf("length", units))}`,
    },
  }));
  return { place, columns, frames };
}

/** Both axes have one scale, so that angles are true, and y goes down as in an image. */
function inPlane(tracks: readonly DecodedTrack[], { motion, units }: CheckedFit): Layout {
  const place: Place = ({ position, y }) => [position, y];
  const boxes = tracks.map((track) => boxOf(track, place));
  const [wide, tall] = sizeOf(boxes);
  const columns = tracks.length === 1 ? 1 : tracks.length <= 4 ? 2 : 3;
  const margins = { marginLeft: 60, marginRight: 24, marginTop: 28, marginBottom: 40 };
  const width = Math.floor(WIDTH / columns) - margins.marginLeft - margins.marginRight;
  const height = Math.min(width, 420);
  const pixel = 1.1 * Math.max(wide / width, tall / height) || motion.sigma / width;
  const unit = unitOf("length", units);
  const frames = boxes.map(([xs, ys], i) => ({
    ...margins,
    height: height + margins.marginTop + margins.marginBottom,
    x: { domain: around(xs, width * pixel), clamp: true, ticks: width / 70, label: withUnit("x", unit) },
    y: {
      domain: around(ys, height * pixel).reverse(),
      clamp: true,
      ticks: height / 70,
      label: `track ${label(tracks[i].name, 36 / columns)}: ${withUnit("y", unit)}`,
    },
  }));
  return { place, columns, frames };
}

function around([low, high]: Range, size: number): number[] {
  return [(low + high - size) / 2, (low + high + size) / 2];
}

/** The greatest width and the greatest height. */
function sizeOf(boxes: readonly Range[][]): number[] {
  return [0, 1].map((k) => Math.max(...boxes.map((box) => box[k][1] - box[k][0])));
}

/** A mislinked position has an outlier on each side, and gets the one mark. A lone jump gets one where it lands. */
function isMarked(frames: readonly Frame[], j: number): boolean {
  return frames[j].afterOutlier && (isMislinked(frames, j) || !frames[j - 1].afterOutlier);
}

function isMislinked(frames: readonly Frame[], j: number): boolean {
  return frames[j].afterOutlier && frames[j + 1]?.afterOutlier === true;
}

/** Mislinked positions are left out, since one would flatten every track. They are drawn on the panel's edge. */
function boxOf({ stretches }: DecodedTrack, place: Place): Range[] {
  const points = stretches.flatMap((frames) => frames.filter((_, j) => !isMislinked(frames, j))).map(place);
  return [0, 1].map((k) => [Math.min(...points.map((at) => at[k])), Math.max(...points.map((at) => at[k]))]);
}

/** One state's parts of a stretch, as points with gaps between. The colour changes midway between frames. */
function piecesIn(frames: readonly Frame[], state: number, place: Place): number[][] {
  const between = (a: Frame, b: Frame): number[] => place(a).map((value, k) => (value + place(b)[k]) / 2);
  return frames.flatMap((here, j) => {
    if (here.state !== state) return [];
    const [before, after] = [frames[j - 1], frames[j + 1]];
    return [
      ...(before && before.state !== state ? [between(before, here)] : []),
      place(here),
      ...(after && after.state !== state ? [between(here, after)] : []),
      ...(after?.state === state ? [] : [GAP]),
    ];
  });
}

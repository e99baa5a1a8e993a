// What the page shows of a file as soon as it has it.

import { analysisFrom } from "../../analysis/flags.js";
import { readSampleSheet, type Sample } from "../../data/experiment/sample-sheet.js";
import { readSampleTable } from "../../data/experiment/sample-table.js";
import { FOR_CAMERA, type Point, type ReadOptions } from "../../data/options.js";
import { readFiles } from "../../data/read/read-files.js";
import type { FileSummary } from "../../data/summary.js";
import type { ProjectedTracks } from "../../data/tracks/segments.js";
import { atMost } from "../../report/format.js";
import type { Flags } from "../work.js";
import { filesOf, sourceOf } from "./files.js";

export type Preview = { readonly warnings: readonly string[] } & (
  | { readonly samples: readonly Sample[] }
  | { readonly summary: FileSummary; readonly frames: Point; readonly lines: readonly (readonly Point[])[] }
);

const [MOST_LINES, MOST_POINTS] = [60, 120];

/** Reads a sample sheet, or else tracks as `analyse` will. */
export async function preview({ path, blob, flags }: { path: string; blob: Blob; flags: Flags }): Promise<Preview> {
  const { source } = analysisFrom(flags);
  const file = sourceOf(path, blob);
  if (await isSampleSheet(file, source)) {
    // Its files may come later, so each is taken to be there.
    const anywhere = { ...filesOf(new Map()), named: async (written: string) => sourceOf(written, new Blob()) };
    return readSampleSheet(file, anywhere, source);
  }
  const reading = { axis: "auto", filled: "drop", ...source, ...FOR_CAMERA, folder: ".", place: path } as const;
  const read = readFiles({ ...reading, files: [path] }, filesOf(new Map([[path, blob]])), () => {});
  const { tracks, summary, warnings } = (await read.next()).value;
  const frames = [Math.min, Math.max].map((end) => tracks.frames.reduce((a: number, b: number) => end(a, b)));
  const lines = summary.planes?.[0]?.tracks ?? againstTime(tracks);
  return { summary: { ...summary, name: path }, warnings, frames: [frames[0], frames[1]], lines };
}

/** A table of tracks may have a file and a group too, but on two rows at least for each. */
async function isSampleSheet(...asked: [Parameters<typeof readSampleTable>[0], ReadOptions]): Promise<boolean> {
  const { rows = [] } = (await readSampleTable(...asked).catch(() => undefined)) ?? {};
  return new Set(rows.map(({ file, sheet }) => `${file}\n${sheet}`)).size > rows.length / 2;
}

/** As in a kymograph, time runs down. */
function againstTime({ kind, names, starts, frames, values }: ProjectedTracks): (readonly Point[])[] {
  return atMost([...names.keys()], MOST_LINES).map((track) => {
    let x = 0;
    const points = Array.from(values.subarray(starts[track], starts[track + 1]), (value, i): Point => {
      x = kind === "positions" ? value : x + value;
      return [x, frames[starts[track] + i]];
    });
    return atMost(points, MOST_POINTS);
  });
}

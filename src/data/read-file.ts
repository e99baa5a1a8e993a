import { InputError } from "../common/errors.js";
import { counted } from "../common/words.js";
import type { Dataset } from "./dataset.js";
import { readKymoButlerJson } from "./formats/kymobutler-json.js";
import type { ReadOptions } from "./options.js";
import type { FileSummary } from "./summary.js";
import { readTable } from "./table/read-table.js";
import type { TextFile } from "./text/text-file.js";
import { groupSpots } from "./tracks/grouping.js";
import { segment } from "./tracks/segments.js";
import type { Recording } from "./tracks/spots.js";
import { timingOf } from "./tracks/timing.js";
import { cleanTracks, type Tracks } from "./tracks/tracks.js";
import { intervalWarnings, leftOutWarnings, mislinkWarnings, repeatWarnings } from "./warnings.js";
import { setting } from "./wording.js";

export interface FileContents {
  readonly tracks: Tracks;
  /** Every segment of the file, scaled. */
  readonly dataset: Dataset;
  readonly summary: FileSummary;
  /** Whole sentences that start with the file's name. */
  readonly warnings: readonly string[];
}

export async function readFile(file: TextFile, options: ReadOptions): Promise<FileContents> {
  const recording = await record(file, options);
  const grouping = groupSpots(recording.spots);
  const timing = timingOf(recording.spots, grouping, file.place);
  const { tracks, empty, duplicates } = cleanTracks(recording, grouping, timing.frames);
  const { dataset, gaps } = segment(tracks, options.scale ?? 1);
  if (!dataset.increments.every(Number.isFinite)) {
    throw new InputError(file.place, `an increment is too large to hold. Check the positions and ${setting("scale")}.`);
  }

  const usedTracks = dataset.tracks.reduce((count, name, i) => count + (name === dataset.tracks[i - 1] ? 0 : 1), 0);
  const interval = recording.frameInterval ?? timing.interval ?? 0;
  // An image that was never calibrated has its time in frames, which says nothing of the interval.
  const isCalibrated = interval > 0 && recording.timeUnit !== "frame";
  const summary: FileSummary = {
    name: file.name,
    format: recording.format,
    axis: tracks.kind === "increments" ? "dx" : (options.axis ?? "x"),
    tracks: tracks.names.length,
    points: tracks.values.length + (tracks.kind === "increments" ? dataset.lengths.length : 0),
    increments: dataset.increments.length,
    gaps,
    untrackedSpots: recording.untrackedSpots,
    shortTracks: tracks.names.length - usedTracks,
    duplicateSpots: duplicates.count,
    spaceUnit: recording.spaceUnit ?? null,
    timeUnit: recording.timeUnit ?? null,
    frameInterval: isCalibrated ? interval : null,
  };
  if (summary.increments === 0)
    throw new InputError(file.place, `there are no increments: ${whyNone(summary, empty.count)}`);

  const warnings = [
    ...recording.warnings,
    ...timing.warnings,
    ...intervalWarnings(summary, options.dt),
    ...leftOutWarnings(summary, empty, duplicates),
    ...mislinkWarnings(dataset),
    ...repeatWarnings(dataset),
  ];
  return { tracks, dataset, summary, warnings: warnings.map((warning) => `${file.name}: ${warning}`) };
}

async function record(file: TextFile, options: ReadOptions): Promise<Recording> {
  if (file.syntax === "table") return readTable(file, options);
  if (options.values === "increments") {
    throw new InputError(file.place, `this kind of file gives positions, but ${setting("values")} says increments.`);
  }
  if (file.syntax === "json") return readKymoButlerJson(file, options);
  const { readXml } = await import("./xml/read-xml.js");
  return readXml(file, options);
}

function whyNone({ tracks, gaps, untrackedSpots, duplicateSpots }: FileSummary, emptyRows: number): string {
  if (duplicateSpots > 0) {
    const remedy = `Name the column that tells tracks apart with ${setting("columns", "track=NAME")}.`;
    return `${counted(duplicateSpots, "spot")} share a frame with another of their track. ${remedy}`;
  }
  if (emptyRows > 0) return `the value is empty in ${counted(emptyRows, "row")}.`;
  if (gaps > 0) {
    const remedy = `If the frames count in larger steps, read them as times with ${setting("columns", "t=NAME")}.`;
    return `no track has two consecutive frames. ${remedy}`;
  }
  if (tracks > 0) return "no track has more than one spot.";
  return untrackedSpots > 0 ? `none of its ${counted(untrackedSpots, "spot")} is in a track.` : "it holds no spots.";
}

import { InputError } from "../../common/errors.js";
import { counted } from "../../common/words.js";
import { messagesOf } from "../../findings/finding.js";
import { checkSharedSteps } from "../../findings/shared-steps.js";
import { checkTracks } from "../../findings/tracks.js";
import type { Dataset } from "../dataset.js";
import { readRecording } from "../formats/read-recording.js";
import { project } from "../geometry/project.js";
import { NoIncrements } from "../no-increments.js";
import type { ReadOptions } from "../options.js";
import type { FileSummary } from "../summary.js";
import type { TextFile } from "../text/text-file.js";
import { groupSpots } from "../tracks/grouping.js";
import { type Pooling, separateTracks } from "../tracks/pooling.js";
import { usablePositions } from "../tracks/positions.js";
import { type ProjectedTracks, segment } from "../tracks/segments.js";
import type { Spots } from "../tracks/spots.js";
import { timingOf } from "../tracks/timing.js";
import { describeTrimmed, trim } from "../tracks/trim.js";
import { setting } from "../wording.js";
import { intervalWarnings, leftOutWarnings } from "./warnings.js";

export interface FileContents {
  readonly tracks: ProjectedTracks;
  /** Every segment of the file, scaled. */
  readonly dataset: Dataset;
  readonly pooling: Pooling;
  readonly summary: FileSummary;
  /** Whole sentences that start with the file's name. */
  readonly warnings: readonly string[];
}

const AS_TIMES = `If the frames count in larger steps, read them as times with ${setting("columns", "t=NAME")}.`;
const NEVER_CONSECUTIVE = `no track has two consecutive frames, so those between are taken as missed, each lasting dt. ${AS_TIMES}`;

export async function readFile(
  file: TextFile & { readonly name: string },
  options: ReadOptions,
): Promise<FileContents> {
  const recording = await readRecording(file, options);
  const pooling = separateTracks(recording);
  const grouping = groupSpots(recording.spots);
  const timing = timingOf(recording.spots, grouping, file.place);
  const { positions: usable, missing, duplicates } = usablePositions(recording, grouping, timing.frames, options.axis);
  const { positions, trimmed } = trim(usable, options);
  const { values, valuesY, offAxis, geometry, warnings: remarks } = project(positions, pooling, options, file.place);
  const { kind, names, starts, frames } = positions;
  const tracks = { kind, names, starts, frames, values, valuesY };
  const { dataset, gaps } = segment(tracks, options);
  const { increments, incrementsY = [], origins, originsY = [] } = dataset;
  if (![increments, incrementsY, origins, originsY].every((column) => column.every(Number.isFinite))) {
    throw new InputError(file.place, `an increment is too large to hold. Check the positions and ${setting("scale")}.`);
  }

  const usedTracks = dataset.tracks.reduce((count, name, i) => count + (name === dataset.tracks[i - 1] ? 0 : 1), 0);
  const interval = recording.frameInterval ?? timing.interval ?? 0;
  // An image that was never calibrated has its time in frames, which says nothing of the interval.
  const isInFrames = recording.timeUnit === "frame" || (recording.timeUnit === undefined && interval === 1);
  const summary: FileSummary = {
    name: file.name,
    format: recording.format,
    tracks: usable.names.length,
    points: values.length + (kind === "increments" ? dataset.lengths.length : 0),
    increments: dataset.increments.length,
    gaps,
    untrackedSpots: recording.untrackedSpots,
    shortTracks: names.length - usedTracks,
    duplicateSpots: duplicates.count,
    ...(trimmed && { trimmed }),
    spaceUnit: recording.spaceUnit ?? null,
    timeUnit: recording.timeUnit ?? null,
    frameInterval: interval > 0 && !isInFrames ? interval : null,
    ...(pooling.parts.length > 1 && { pooled: { parts: pooling.parts.length, columns: pooling.columns } }),
    ...geometry,
  };
  const advice =
    duplicates.first && (await recording.partingAdvice?.(framesFrom(duplicates.first, recording.spots, timing.frames)));
  if (summary.increments === 0) {
    // Spots that share frames are a table that was misread, and a batch must not pass over that.
    const Refusal = duplicates.count > 0 ? InputError : NoIncrements;
    throw new Refusal(
      file.place,
      `there are no increments: ${whyNone(summary, missing.count, recording.warnings, advice)}`,
    );
  }

  // These checks compare steps of one frame.
  const cut = dataset.spans ? segment(tracks, { scale: options.scale }).dataset : dataset;
  const findings = [
    ...checkSharedSteps(file.name, positions, (track) => pooling.partOf(names[track])),
    ...checkTracks(file.name, positions, cut, { ...options, axis: geometry.axis, offAxis }),
  ];
  const warnings = [
    ...recording.warnings,
    ...timing.warnings,
    ...intervalWarnings(summary, options.dt),
    ...leftOutWarnings(summary, missing, duplicates, advice),
    ...remarks,
    ...(cut.increments.length === 0 ? [NEVER_CONSECUTIVE] : []),
  ].map((warning) => `${file.name}: ${warning}`);
  const withFindings = { ...summary, ...(findings.length > 0 && { findings }) };
  return { tracks, dataset, pooling, summary: withFindings, warnings: [...warnings, ...messagesOf(findings)] };
}

/** The frame on each line of one track, near a frame in which its spots collide. */
function framesFrom(first: { track: string; frame: number }, spots: Spots, frames: Float64Array): Map<number, number> {
  const [number, tracks, lines] = [spots.names.get(first.track), spots.tracks.view(), spots.lines.view()];
  const isNear = (spot: number): boolean => tracks[spot] === number && Math.abs(frames[spot] - first.frame) <= 50;
  const found = new Map<number, number>();
  for (let spot = 0; spot < tracks.length && found.size < 20_000; spot++)
    if (isNear(spot)) found.set(lines[spot], frames[spot]);
  return found;
}

function whyNone(summary: FileSummary, missing: number, warnings: readonly string[], advice?: string): string {
  const { tracks, gaps, untrackedSpots, duplicateSpots } = summary;
  if (duplicateSpots > 0) {
    const remedy = advice ?? `Name the column that tells tracks apart with ${setting("columns", "track=NAME")}.`;
    return `${counted(duplicateSpots, "spot")} share a frame with another of their track. ${remedy}`;
  }
  if (summary.trimmed) return `nothing is left without ${describeTrimmed(summary.trimmed).join(", and ")}.`;
  if (missing > 0) return `the value is missing in ${counted(missing, "row")}.`;
  if (gaps > 0) return `no track has two consecutive frames. ${AS_TIMES}`;
  if (tracks > 0) return "no track has more than one spot.";
  if (untrackedSpots > 0) return `none of its ${counted(untrackedSpots, "spot")} is in a track.`;
  return warnings.find((warning) => warning.startsWith("left out")) ?? "it holds no spots.";
}

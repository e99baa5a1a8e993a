import { InputError } from "../../common/errors.js";
import { quantity } from "../../common/words.js";
import type { Files } from "../files.js";
import { AXES, type Axis, type FileEntry, FOR_CAMERA, type ReadOptions } from "../options.js";
import { readFiles } from "../read/read-files.js";
import { intervalWarnings } from "../read/warnings.js";
import { common, statedUnits, type Units } from "../stated-units.js";
import type { FileSummary } from "../summary.js";
import { type Part, replicateOf } from "../tracks/pooling.js";
import { listed, quoted, setting } from "../wording.js";
import { checkLengths, intervalsOf, type Member } from "./agreement.js";
import { readSampleSheet } from "./sample-sheet.js";

export interface ExperimentSource extends ReadOptions {
  /** Paths or glob patterns, or else the path of a sample sheet. Both are relative to `folder`. */
  readonly files?: readonly string[];
  readonly samples?: string;
  readonly folder: string;
  readonly place: string;
  /** The share of `dt` over which a position is averaged. Without it, it is estimated. */
  readonly exposure?: number;
  /** Says that a track's end is an event, as when a motor lets go. */
  readonly ends?: "detach";
}

/** The tracks that count as one independent observation. */
export interface Replicate {
  readonly name: string;
  readonly group: string;
  readonly dt: number;
  /** As a spec's `data.files`, these give one dataset with the replicate's name. */
  readonly files: readonly FileEntry[];
}

export interface Experiment {
  /** In the order in which they first come. The first is the reference. */
  readonly groups: readonly string[];
  readonly replicates: readonly Replicate[];
  /** For a spec's `data.axis`. Under it all files lie in the plane or none does, and all have a forward or none has. */
  readonly axis: Axis;
  readonly directed: boolean;
  readonly units: Units;
  readonly files: readonly FileSummary[];
  readonly warnings: readonly string[];
}

interface Read extends Member {
  readonly path: string;
  /** Those that have increments. */
  readonly parts: readonly Part[];
}

/** The group of files that name none. */
const ONE_GROUP = "all";

/** Reads the files once, to learn their groups, replicates, frame intervals and axis, and to see that they agree. */
export async function readExperiment(source: ExperimentSource, from: Files): Promise<Experiment> {
  const { files = [], samples: sheet, axis = "auto", folder, place } = source;
  if (files.length > 0 === (sheet !== undefined)) {
    throw new InputError(place, "give files of tracks, or else a sample sheet that names them, but not both.");
  }
  const { samples, warnings } = sheet
    ? await readSampleSheet(await from.named(sheet, folder, place), from, source)
    : { samples: [], warnings: [] };
  const entries = samples.map(({ file, scale, origin, sheet }) => ({ file, scale, origin, sheet }));
  const members: Read[] = [];
  const reading = { ...source, ...FOR_CAMERA, axis, dt: undefined, files: sheet ? entries : files };
  for await (const { file, dataset, pooling, summary, warnings: doubts } of readFiles(reading, from, (w) =>
    warnings.push(w),
  )) {
    const row = sheet ? samples[file.uses[0].entry] : undefined;
    const filled = new Set(dataset.tracks.map(pooling.partOf));
    const parts = pooling.parts.filter((part) => filled.has(part));
    members.push({ summary, row, place: row?.place ?? file.place, path: file.path, parts });
    warnings.push(...doubts);
  }

  const summaries = members.map(({ summary }) => summary);
  const scattered = summaries.filter(({ axis }) => axis === "plane" || axis === "principal");
  if (axis === "auto" && scattered.length > 0 && scattered.length < members.length) {
    const [one, ...warning] = oneAxisFor(summaries, scattered);
    const again = await readExperiment({ ...source, axis: one }, from);
    return { ...again, warnings: [...warning, ...again.warnings] };
  }

  warnings.push(...checkLengths(members, source.scale));
  const intervals = intervalsOf(members, source.dt);
  for (const [i, { summary }] of members.entries()) {
    warnings.push(...intervalWarnings(summary, intervals[i]).map((warning) => `${summary.name}: ${warning}`));
  }
  const replicates = replicatesOf(members, intervals);
  const times = summaries.map((summary, i) => statedUnits([summary], { dt: intervals[i] }).time);
  return {
    groups: [...new Set(replicates.map(({ group }) => group))],
    replicates,
    axis: AXES.find((one) => one !== "x" && summaries.every((file) => file.axis === one)) ?? axis,
    directed: scattered.length === 0,
    units: { length: statedUnits(summaries, source).length, time: common(times) },
    files: summaries,
    warnings,
  };
}

/** One model serves all files, so where `auto` reads them in different ways, one way is chosen and explained. */
function oneAxisFor(files: readonly FileSummary[], scattered: readonly FileSummary[]): [Axis, ...string[]] {
  const names = (some: readonly FileSummary[]): string => listed(some.map(({ name }) => name));
  const linear = files.filter(({ axis }) => axis === "x" || axis === "dx");
  const cause = `the tracks of ${names(scattered)} do not lie along one curve`;
  if (linear.length > 0) {
    const remedy = "Export y for every file, or analyse the two kinds apart.";
    const effect = "each track is read along its own principal axis, and has no forward. Runs that turn seem slower";
    return ["principal", `${cause}, but there is no y in ${names(linear)}. So in every file ${effect}. ${remedy}`];
  }
  // A file in which nothing moves, as under a drug, cannot show its path, and loses nothing by a wrong one.
  if (scattered.every(({ isStill }) => isStill)) return ["path"];
  const remedy = `If each file does show one axon, say so with ${setting("axis", "path")}.`;
  return ["plane", `${cause}, so every file is read in the plane, with no forward. ${remedy}`];
}

function replicatesOf(members: readonly Read[], intervals: readonly number[]): Replicate[] {
  const replicates = new Map<string, Replicate>();
  const isGrouped = members.some(({ parts }) => parts.some(({ group }) => group !== undefined));
  for (const [i, { summary, place, row, path, parts }] of members.entries()) {
    // A sheet's row speaks for its whole file.
    for (const part of row ? [{ ...row, name: "" }] : parts) {
      if (isGrouped && part.group === undefined) {
        const remedy = "Give it the same column, or name every file's group in a sample sheet (--samples).";
        throw new InputError(place, `other tracks have a group, but some in ${summary.name} have none. ${remedy}`);
      }
      const own = members.length === 1 && part.name ? part.name : [summary.name, part.name].filter(Boolean).join("#");
      const [name, dt] = [replicateOf(part) ?? own, intervals[i]];
      const replicate = replicates.get(name) ?? { name, group: part.group ?? ONE_GROUP, dt, files: [] };
      if (replicate.dt !== dt) {
        const cause = `dt is ${quantity(dt)} here, but ${quantity(replicate.dt)} earlier in the replicate ${quoted(name)}.`;
        throw new InputError(
          place,
          `${cause} Files are pooled under one interval, so give this one its own replicate.`,
        );
      }
      const { scale, origin, sheet } = row ?? {};
      const entry = Object.entries({ part: part.name || undefined, sheet, scale, origin }).filter(([, value]) => value);
      const files = [...replicate.files, { file: path, dataset: name, ...Object.fromEntries(entry) }];
      replicates.set(name, { ...replicate, files });
    }
  }
  return [...replicates.values()];
}

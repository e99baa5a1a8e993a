export const AXES = ["x", "y", "z", "principal", "path", "radial", "plane", "auto"] as const;
export const GROUPINGS = ["file", "track", "all", "replicate", "group"] as const;
export const VALUE_KINDS = ["positions", "increments"] as const;
export const FILLED = ["drop", "keep"] as const;
/** What a column can be named as, in `columns`. */
export const COLUMN_ROLES = ["track", "frame", "t", "x", "y", "z", "dx", "group", "replicate"] as const;

export type Axis = (typeof AXES)[number];

export type Point = readonly [x: number, y: number];

/** How to read one file: the `data` keys of a spec, and the flags of `fit` and `inspect`. */
export interface ReadOptions {
  /** Needed where the header does not tell. */
  values?: (typeof VALUE_KINDS)[number];
  /** The file's own header for each role that it names in its own way. */
  columns?: Partial<Record<(typeof COLUMN_ROLES)[number], string>>;
  axis?: Axis;
  /** The cell body, in the file's own units. Forward is away from it. */
  origin?: Point;
  /** Multiplies every position. */
  scale?: number;
  /** The sheet of a workbook, by its name or else by its number from 1. */
  sheet?: string;
  /** Settles numbers such as `1,234`, where the file does not. */
  decimal?: "point" | "comma";
  /** A WHATWG encoding label, for a file that is not UTF-8 and has no byte-order mark. */
  encoding?: string;
  /** Leaves out tracks that are seen in fewer frames. */
  min_frames?: number;
  /** The first and last frame to keep, as the file numbers them: `[100, 300]`, `"100:300"` or `"100:"`. */
  frames?: string | readonly [first: number, last: number];
  /** Whether positions that a tracker filled in or held become missed frames. Only `analyse` drops them unasked. */
  filled?: (typeof FILLED)[number];
  /** The frame interval that the user gave. */
  dt?: number;
  /** Whether a track goes on across missed frames, as the camera likelihood allows. */
  acrossGaps?: boolean;
  /** Whether `auto` takes the plane, in place of `principal`, for tracks that do not lie along one curve. */
  planeAllowed?: boolean;
}

export const FRAME_RANGE = "a first frame and a later last one, as in 100:300, 100: or :300";

/** Undefined if `frames` is not of that form. */
export function frameRange(frames: NonNullable<ReadOptions["frames"]>): [first: number, last: number] | undefined {
  const ends = /^\s*(-?\d+)?\s*:\s*(-?\d+)?\s*$/.exec([frames].flat().join(":"));
  const [first, last] = [Number(ends?.[1] ?? -Infinity), Number(ends?.[2] ?? Infinity)];
  return ends && first < last ? [first, last] : undefined;
}

/** How data are read where `likelihood: camera` is written. */
export const FOR_CAMERA = { acrossGaps: true, planeAllowed: true } as const;

/** A file with settings of its own, which take the place of those that all files share. */
export interface FileEntry extends Pick<ReadOptions, "scale" | "origin" | "sheet"> {
  /** A path or a glob pattern. */
  file: string;
  /** Takes only this part of a pooled table, such as `control/movie 1`. */
  part?: string;
  /** Entries with the same name are pooled into one dataset of that name. */
  dataset?: string;
}

export interface DataSource extends ReadOptions {
  /** Paths or glob patterns, relative to `folder`. */
  files: readonly (string | FileEntry)[];
  folder: string;
  /** What makes one dataset. */
  per?: (typeof GROUPINGS)[number];
  /** Where `files` was given, such as `study.yaml:4: data.files`, for the error about a missing file. */
  place: string;
}

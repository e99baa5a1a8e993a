export const AXES = ["x", "y", "z", "principal"] as const;
export const GROUPINGS = ["file", "track", "all"] as const;
export const VALUE_KINDS = ["positions", "increments"] as const;
/** What a column can be named as, in `columns`. */
export const COLUMN_ROLES = ["track", "frame", "t", "x", "y", "z", "dx"] as const;

/** How to read one file: the `data` keys of a spec, and the flags of `fit` and `inspect`. */
export interface ReadOptions {
  /** Needed where the header does not tell. */
  values?: (typeof VALUE_KINDS)[number];
  /** The file's own header for each role that it names in its own way. */
  columns?: Partial<Record<(typeof COLUMN_ROLES)[number], string>>;
  axis?: (typeof AXES)[number];
  /** Multiplies every position. */
  scale?: number;
  /** Settles numbers such as `1,234`, where the file does not. */
  decimal?: "point" | "comma";
  /** A WHATWG encoding label, for a file that is not UTF-8 and has no byte-order mark. */
  encoding?: string;
  /** The frame interval that the user gave. */
  dt?: number;
}

export interface DataSource extends ReadOptions {
  /** Paths or glob patterns, relative to `folder`. */
  files: readonly string[];
  folder: string;
  /** What makes one dataset. */
  per?: (typeof GROUPINGS)[number];
  /** Where `files` was given, such as `study.yaml:4: data.files`, for the error about a missing file. */
  place: string;
}

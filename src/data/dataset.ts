/**
 * What one fit sees. A *segment* is a stretch of a track with no gap in its frames; the likelihood starts
 * again from π in each. Columns, not objects, since a dataset may hold a million short segments.
 */
export interface Dataset {
  /** [N] Δy of every segment, end to end. */
  readonly increments: Float64Array;
  /** [segments] Increments in each segment; all at least 1, and summing to N. */
  readonly lengths: Int32Array;
  /** [segments] The name of the track that each belongs to. */
  readonly tracks: readonly string[];
  /** [segments] The frame of each segment's first position. */
  readonly firstFrames: Float64Array;
  /** [segments] Each segment's first position, in the units of `increments`. */
  readonly origins: Float64Array;
}

export interface NamedDataset extends Dataset {
  /** A file's name, with as many folders as tell it apart, or `name#track`. */
  readonly name: string;
}

import { rangesOf, sum } from "../../kernels/arrays.js";
import type { Increments, Steps } from "../../kernels/backend.js";

/**
 * What one fit sees. A *segment* is a stretch of a track that the likelihood follows without a break; it starts
 * again from π in each. Columns, not objects, since a dataset may hold a million short segments.
 */
export interface Dataset extends Increments {
  /** [segments] The name of the track that each belongs to. */
  readonly tracks: readonly string[];
  /** [segments] The frame of each segment's first position. */
  readonly firstFrames: Float64Array;
  /** [segments] Each segment's first position, in the units of `increments`. */
  readonly origins: Float64Array;
  /** [segments] The same along y, for tracks in the plane. */
  readonly originsY?: Float64Array;
}

export interface NamedDataset extends Dataset {
  /** A file's name, with as many folders as tell it apart, or `name#track`. */
  readonly name: string;
}

/** A copy of the increments `[from, to)`. A view would take the whole file's buffer with it to a worker. */
export function stepsIn({ increments, incrementsY, spans }: Steps, from = 0, to = increments.length): Steps {
  return {
    increments: increments.slice(from, to),
    ...(incrementsY && { incrementsY: incrementsY.slice(from, to) }),
    ...(spans?.subarray(from, to).some((span) => span > 1) && { spans: spans.slice(from, to) }),
  };
}

/** The frames that an increment spans. */
export function spanOf({ spans }: Steps, i: number): number {
  return spans ? spans[i] : 1;
}

/** The frames that the increments `[from, to)` span together. */
export function framesIn({ spans }: Steps, from: number, to: number): number {
  return spans ? sum(spans.subarray(from, to)) : to - from;
}

/** The scalar product of two increments. */
export function dot({ increments, incrementsY }: Steps, i: number, j: number): number {
  return increments[i] * increments[j] + (incrementsY ? incrementsY[i] * incrementsY[j] : 0);
}

/** An increment as one number: itself on a line, and its length in the plane. */
export function sizeOf({ increments, incrementsY }: Steps, i: number): number {
  return incrementsY ? Math.hypot(increments[i], incrementsY[i]) : increments[i];
}

/**
 * The frame of each position of a segment.
 *
 * @param first the place of its first increment in the dataset
 */
export function framesOf(data: Dataset, segment: number, first: number): Float64Array {
  const frames = new Float64Array(data.lengths[segment] + 1).fill(data.firstFrames[segment]);
  for (let i = 1; i < frames.length; i++) frames[i] = frames[i - 1] + spanOf(data, first + i - 1);
  return frames;
}

/** [stretches] The frames that each spans, ascending. */
export function framesByStretch(data: Increments): Float64Array {
  return Float64Array.from(rangesOf(data.lengths), ({ from, to }) => framesIn(data, from, to)).sort();
}

/** Half of all frames lie in stretches that are at least this long. Gaps leave many short stretches that hold few. */
export function usualFrames(data: Increments): number {
  let left = framesIn(data, 0, data.increments.length) / 2;
  for (const frames of framesByStretch(data)) {
    left -= frames;
    if (left < 0) return frames;
  }
  return 0;
}

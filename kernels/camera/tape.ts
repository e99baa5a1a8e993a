// Tracks as rows of a tape. Which steps a frame takes never depends on the parameters, so lanes and threads keep together.

import type { Increments, LikelihoodKind } from "../backend.js";
import { type Measurement, measurementOf } from "../positions/measurement.js";
import { taking } from "../program/program.js";

/** The state may change at this many instants in a frame. */
export const INSTANTS = 8;
/** A state whose runs differ keeps this many beliefs, by the time since the run began. */
export const AGES = 6;
/** The filter's steps, in order. `age` is the first of AGES − 1. */
export const STEP = { restart: 0, mark: 1, miss: 2, foresee: 3, observe: 4, age: 5 } as const;
/** A row is its steps, and then a displacement, or the factor on a new track's σ. */
export const WIDTH = 3;

/** What the likelihood takes from the data, once, before any fit. */
export interface Footage extends Measurement {
  readonly data: Increments;
  readonly axes: 1 | 2;
  readonly hasGaps: boolean;
  /** A power of two near the usual step, so that dividing by it is exact. */
  readonly unit: number;
  /** The frames of all stretches together, missed ones included, and of the longest. */
  readonly frames: number;
  readonly longest: number;
}

export function footageOf(data: Increments, kind: LikelihoodKind): Footage {
  const { increments, incrementsY, spans, lengths } = data;
  let [total, frames, longest, next] = [0, 0, 0, 0];
  for (const length of lengths) {
    const before = frames;
    for (const end = next + length; next < end; next++) {
      total += Math.abs(increments[next]) + Math.abs(incrementsY?.[next] ?? 0);
      frames += spans?.[next] ?? 1;
    }
    longest = Math.max(longest, frames - before);
  }
  const unit = total > 0 ? 2 ** Math.round(Math.log2(total / next)) : 1;
  const axes = incrementsY ? 2 : 1;
  return { data, axes, hasGaps: frames > next, unit, frames, longest, ...measurementOf(data, kind) };
}

/** The steps of a stretch's `frame`th frame, from 1. Slot c moves up at every 2ᶜth. */
export function stepsOf(frame: number, step: "miss" | "observe"): number {
  const lastToMove = 31 - Math.clz32(frame & -frame);
  return taking(STEP[step], STEP.age + Math.min(lastToMove, AGES - 2));
}

export interface Tape<Rows> {
  /** [(stretches + frames) × WIDTH] */
  readonly rows: Rows;
  /** [stretches + 1] Where each stretch begins among them. */
  readonly starts: Int32Array;
}

export function tapeOf<Rows extends Float32Array | Float64Array>(
  { data, factors, frames, unit }: Footage,
  Kind: new (length: number) => Rows,
): Tape<Rows> {
  const { increments, incrementsY, spans, lengths } = data;
  const [rows, starts] = [new Kind(WIDTH * (lengths.length + frames)), new Int32Array(lengths.length + 1)];
  let [at, next] = [0, 0];
  const add = (steps: number, a = 0, b = 0): void => {
    rows[at++] = steps;
    rows[at++] = a;
    rows[at++] = b;
  };
  for (const [stretch, length] of lengths.entries()) {
    add(taking(STEP.restart), factors[stretch]);
    for (let frame = 0, end = next + length; next < end; next++) {
      for (let missed = (spans?.[next] ?? 1) - 1; missed > 0; missed--) add(stepsOf(++frame, "miss"));
      add(stepsOf(++frame, "observe"), increments[next] / unit, (incrementsY?.[next] ?? 0) / unit);
    }
    starts[stretch + 1] = at;
  }
  return { rows, starts };
}

/** The `block`th of `count` equal parts of a tape. */
export function blockOf<Rows extends Float32Array | Float64Array>(rows: Rows, block: number, count: number): Rows {
  const edge = (b: number): number => WIDTH * Math.floor((b * rows.length) / WIDTH / count);
  return rows.subarray(edge(block), edge(block + 1)) as Rows;
}

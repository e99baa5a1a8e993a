import { stretchesOf, sumOver } from "../../arrays.js";
import { DeviceError, FOLLOWS_POSITIONS, FOLLOWS_STATE, type Increments, type LikelihoodKind } from "../../backend.js";
import { measurementOf } from "../../positions/measurement.js";
import { unitOf } from "../../single/coefficients.js";
import { INCREMENT, TICKS, writeTicks } from "../shaders/layout.js";
import type { Outbox } from "./outbox.js";

/** A thread takes about this many increments: several short stretches, or one piece of a long one. */
const SEGMENT = 64;

/** The stretches of a dataset that share one σ, cut into segments that threads can take apart. */
export interface Group {
  /** Their σ over the dataset's. */
  readonly factor: number;
  /** See `PLACE`. This is counted from the start of the dataset. */
  readonly bounds: number;
  readonly segments: number;
  /** The increments in all the segments, and in the longest. */
  readonly count: number;
  readonly longest: number;
}

/** How a dataset lies on the device. */
export interface Placement {
  readonly data: Increments;
  readonly id: number;
  readonly groups: readonly Group[];
  /** These are lengths, in the data's own unit. */
  readonly tick: number;
  readonly lowest: number;
  readonly highest: number;
  readonly outlierWidth: number;
}

/** Writes a dataset for the device: for each group the bounds of its segments, and then their increments. */
export function placeIn(outbox: Outbox, data: Increments, kind: LikelihoodKind): Placement {
  const { increments } = data;
  const measurement = FOLLOWS_POSITIONS[kind.likelihood] ? measurementOf(data, kind) : undefined;
  const grouped = segmentsOf(data, kind, measurement?.factors);
  const size = increments.length * INCREMENT.size + sumOver(grouped.values(), ({ length }) => length + 1);
  if (size > outbox.floats)
    throw new DeviceError(`a dataset of ${increments.length} increments does not fit one buffer of this GPU`);
  const values = new Float32Array(size);
  const tick = unitOf(increments) / TICKS;
  const isLinked = FOLLOWS_STATE[kind.likelihood];
  let [at, lowest, highest] = [0, Infinity, -Infinity];

  const groups = Array.from(grouped, ([factor, segments]): Group => {
    const bounds = at;
    at += segments.length + 1;
    values[bounds] = at - bounds;
    for (const [k, { pieces, isCut }] of segments.entries()) {
      for (const piece of pieces) {
        for (let i = 0; i < piece.length; i++, at += INCREMENT.size) {
          writeTicks(values, at + INCREMENT.whole, piece[i] / tick);
          values[at + INCREMENT.last] = Number(!isLinked || (!isCut && i === piece.length - 1));
          lowest = Math.min(lowest, piece[i]);
          highest = Math.max(highest, piece[i]);
        }
      }
      values[bounds + k + 1] = at - bounds;
    }
    const count = sumOver(segments, (segment) => segment.count);
    const longest = segments.reduce((most, segment) => Math.max(most, segment.count), 0);
    return { factor, bounds, segments: segments.length, count, longest };
  });
  return { data, id: outbox.add(values), groups, tick, lowest, highest, outlierWidth: measurement?.outlierWidth ?? 1 };
}

/** Whole stretches, or one piece of a long one. */
interface Segment {
  readonly pieces: Float64Array[];
  count: number;
  /** Its stretch goes on in the next. */
  readonly isCut: boolean;
}

/**
 * The segments for each factor of σ. They depend on nothing but the dataset, and so neither does a value.
 *
 * @param factors given under `positions`, whose filter is not linear, and so cannot be cut within a stretch
 */
function segmentsOf(data: Increments, kind: LikelihoodKind, factors?: ArrayLike<number>): Map<number, Segment[]> {
  // One thread takes all of a set's segments at the end, so there should be no more of them than each has increments.
  const usual = Math.max(SEGMENT, Math.ceil(Math.sqrt(data.increments.length)));
  // The direct rows of the host's table are found by counting from the first increment, so one thread takes them all.
  const enough = !factors && kind.switches === 2 ? Infinity : usual;
  const grouped = new Map<number, Segment[]>();
  let isOpen = false;
  for (const [i, stretch] of stretchesOf(data.increments, data.lengths).entries()) {
    if (stretch.length === 0) continue;
    const factor = factors?.[i] ?? 1;
    const segments = grouped.get(factor) ?? [];
    grouped.set(factor, segments);
    const parts = factors ? 1 : Math.max(1, Math.floor(stretch.length / enough));
    for (let part = 0; part < parts; part++) {
      const [from, to] = [part, part + 1].map((edge) => Math.floor((edge * stretch.length) / parts));
      if (parts > 1 || !isOpen || (segments.at(-1)?.count ?? Infinity) >= enough)
        segments.push({ pieces: [], count: 0, isCut: part < parts - 1 });
      segments[segments.length - 1].pieces.push(stretch.subarray(from, to));
      segments[segments.length - 1].count += to - from;
    }
    isOpen = parts === 1;
  }
  return grouped;
}

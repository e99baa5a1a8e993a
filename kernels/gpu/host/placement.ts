import { stretchesOf, sumOver } from "../../arrays.js";
import { DeviceError, FOLLOWS_POSITIONS, FOLLOWS_STATE, type Increments, type LikelihoodKind } from "../../backend.js";
import { measurementOf } from "../../positions/measurement.js";
import { unitOf } from "../../single/coefficients.js";
import { INCREMENT, TICKS, writeTicks } from "../shaders/layout.js";
import type { Pages } from "./pages.js";

/** A thread takes whole stretches until it has this many increments, so that many short tracks spread over threads. */
const SEGMENT = 256;

/** The stretches of a dataset that share one σ, cut into segments that threads can take apart. */
export interface Group {
  /** Their σ over the dataset's. */
  readonly factor: number;
  /** The address in the page of [segments + 1] addresses, between which the segments lie. */
  readonly bounds: number;
  readonly segments: number;
  /** The increments in all the segments, and in the longest. */
  readonly count: number;
  readonly longest: number;
}

/** Where a dataset lies on the device. */
export interface Placement {
  readonly data: Increments;
  readonly page: number;
  readonly groups: readonly Group[];
  /** These are lengths, in the data's own unit. */
  readonly tick: number;
  readonly lowest: number;
  readonly highest: number;
  readonly outlierWidth: number;
}

/** Writes a dataset into a page: for each group the addresses of its segments, and then their increments. */
export function placeIn(pages: Pages, data: Increments, kind: LikelihoodKind): Placement {
  const { increments } = data;
  const grouped = segmentsOf(data, kind);
  const room = pages.reserve(
    increments.length * INCREMENT.size + sumOver(grouped.values(), ({ length }) => length + 1),
  );
  if (!room) throw new DeviceError(`a dataset of ${increments.length} increments does not fit one buffer of this GPU`);
  const { values, page, first } = room;
  const tick = unitOf(increments) / TICKS;
  const isLinked = FOLLOWS_STATE[kind.likelihood];
  let at = 0;

  const groups = Array.from(grouped, ([factor, segments]): Group => {
    const bounds = at;
    at += segments.length + 1;
    values[bounds] = first + at;
    for (const [k, { stretches }] of segments.entries()) {
      for (const stretch of stretches) {
        for (let i = 0; i < stretch.length; i++, at += INCREMENT.size) {
          writeTicks(values, at + INCREMENT.whole, stretch[i] / tick);
          values[at + INCREMENT.last] = Number(!isLinked || i === stretch.length - 1);
        }
      }
      values[bounds + k + 1] = first + at;
    }
    const count = sumOver(segments, (segment) => segment.count);
    const longest = segments.reduce((most, segment) => Math.max(most, segment.count), 0);
    return { factor, bounds: first + bounds, segments: segments.length, count, longest };
  });
  return {
    data,
    page,
    groups,
    tick,
    lowest: increments.reduce((least, dy) => Math.min(least, dy), Infinity),
    highest: increments.reduce((most, dy) => Math.max(most, dy), -Infinity),
    outlierWidth: FOLLOWS_POSITIONS[kind.likelihood] ? measurementOf(data, kind).outlierWidth : 1,
  };
}

interface Segment {
  readonly stretches: Float64Array[];
  count: number;
}

/** The segments for each factor of σ. */
function segmentsOf(data: Increments, kind: LikelihoodKind): Map<number, Segment[]> {
  const factors = FOLLOWS_POSITIONS[kind.likelihood] ? measurementOf(data, kind).factors : undefined;
  // The direct rows of the host's table are found by counting from the first increment, so one thread takes them all.
  const enough = !factors && kind.switches === 2 ? Infinity : SEGMENT;
  // The marginal likelihood carries nothing from one increment to the next, so it can be cut anywhere.
  const lengths = FOLLOWS_STATE[kind.likelihood]
    ? data.lengths
    : Array(Math.ceil(data.increments.length / SEGMENT)).fill(SEGMENT);
  const grouped = new Map<number, Segment[]>();
  for (const [i, stretch] of stretchesOf(data.increments, lengths).entries()) {
    const factor = factors?.[i] ?? 1;
    const segments = grouped.get(factor) ?? [];
    grouped.set(factor, segments);
    if ((segments.at(-1)?.count ?? Infinity) >= enough) segments.push({ stretches: [], count: 0 });
    segments[segments.length - 1].stretches.push(stretch);
    segments[segments.length - 1].count += stretch.length;
  }
  return grouped;
}

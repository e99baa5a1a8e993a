import { DeviceError, FOLLOWS_POSITIONS, FOLLOWS_STATE, type Increments, type LikelihoodKind } from "../../backend.js";
import { measurementOf } from "../../positions/measurement.js";
import { unitOf } from "../../single/coefficients.js";
import { INCREMENT, TICKS, writeTicks } from "../shaders/layout.js";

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

/** Packs datasets end to end into as few buffers of `capacity` floats as it takes. */
export function paginate(
  datasets: readonly Increments[],
  kind: LikelihoodKind,
  capacity: number,
): { placements: Placement[]; pages: Float32Array[] } {
  const used = [0];
  const plans = datasets.map((data) => {
    const grouped = groupStretches(data, kind);
    const count = data.increments.length;
    const bounds = [...grouped.values()].reduce((sum, segments) => sum + segments.length + 1, 0);
    const size = count * INCREMENT.size + bounds;
    if (size > capacity) throw new DeviceError(`a dataset of ${count} increments does not fit one buffer of this GPU`);
    if (used[used.length - 1] + size > capacity) used.push(0);
    const page = used.length - 1;
    used[page] += size;
    return { data, grouped, page, first: used[page] - size };
  });

  const pages = used.map((size) => new Float32Array(Math.max(1, size)));
  const placements = plans.map(({ data, grouped, page, first }): Placement => {
    const tick = unitOf(data.increments) / TICKS;
    const writer = { values: pages[page], at: first, tick, marginal: !FOLLOWS_STATE[kind.likelihood] };
    return {
      data,
      page,
      groups: [...grouped].map(([factor, segments]) => writeGroup(factor, segments, writer)),
      tick,
      lowest: data.increments.reduce((least, dy) => Math.min(least, dy), Infinity),
      highest: data.increments.reduce((most, dy) => Math.max(most, dy), -Infinity),
      outlierWidth: FOLLOWS_POSITIONS[kind.likelihood] ? measurementOf(data, kind).outlierWidth : 1,
    };
  });
  return { placements, pages };
}

interface Segment {
  readonly stretches: Float64Array[];
  count: number;
}

/** The segments for each factor of σ. */
function groupStretches(data: Increments, kind: LikelihoodKind): Map<number, Segment[]> {
  const factors = FOLLOWS_POSITIONS[kind.likelihood] ? measurementOf(data, kind).factors : undefined;
  // The direct rows of the host's table are found by counting from the first increment, so one thread takes them all.
  const enough = !factors && kind.switches === 2 ? Infinity : SEGMENT;
  const grouped = new Map<number, Segment[]>();
  for (const [i, stretch] of stretchesOf(data, kind).entries()) {
    const factor = factors?.[i] ?? 1;
    const segments = grouped.get(factor) ?? [];
    grouped.set(factor, segments);
    if ((segments.at(-1)?.count ?? Infinity) >= enough) segments.push({ stretches: [], count: 0 });
    segments[segments.length - 1].stretches.push(stretch);
    segments[segments.length - 1].count += stretch.length;
  }
  return grouped;
}

/** The marginal likelihood carries nothing from one increment to the next, so it can be cut anywhere. */
function stretchesOf({ increments, lengths }: Increments, { likelihood }: LikelihoodKind): Float64Array[] {
  const sizes = FOLLOWS_STATE[likelihood] ? [...lengths] : Array(Math.ceil(increments.length / SEGMENT)).fill(SEGMENT);
  let end = 0;
  return sizes.map((size) => {
    end += size;
    return increments.subarray(end - size, end);
  });
}

interface Writer {
  readonly values: Float32Array;
  at: number;
  readonly tick: number;
  readonly marginal: boolean;
}

function writeGroup(factor: number, segments: readonly Segment[], writer: Writer): Group {
  const { values, tick, marginal, at: bounds } = writer;
  let at = bounds + segments.length + 1;
  values[bounds] = at;
  for (const [k, { stretches }] of segments.entries()) {
    for (const stretch of stretches) {
      for (let i = 0; i < stretch.length; i++, at += INCREMENT.size) {
        writeTicks(values, at + INCREMENT.whole, stretch[i] / tick);
        values[at + INCREMENT.last] = Number(marginal || i === stretch.length - 1);
      }
    }
    values[bounds + k + 1] = at;
  }
  writer.at = at;
  const count = segments.reduce((sum, segment) => sum + segment.count, 0);
  const longest = segments.reduce((most, segment) => Math.max(most, segment.count), 0);
  return { factor, bounds, segments: segments.length, count, longest };
}

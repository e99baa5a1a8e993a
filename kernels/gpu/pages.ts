import { DeviceError, type Increments } from "../backend.js";
import { unitOf } from "../single/coefficients.js";
import { INCREMENT_SIZE } from "./shader.js";

/** A thread takes whole tracks until it has this many increments, so that many short tracks spread over threads. */
const STRETCH = 1024;

/** Where a dataset lies on the device. */
export interface Placement {
  readonly data: Increments;
  /** The length that counts as 1 in the shaders. */
  readonly unit: number;
  readonly page: number;
  /** Its first increment's place in the page. */
  readonly first: number;
  /** The lengths of stretches that threads can take separately, in order. */
  readonly stretches: readonly number[];
}

/** Packs datasets end to end into as few buffers of `capacity` floats as it takes. */
export function paginate(
  datasets: readonly Increments[],
  marginal: boolean,
  capacity: number,
): { placements: Placement[]; pages: Float32Array[] } {
  const room = Math.floor(capacity / INCREMENT_SIZE);
  const used = [0];
  const placements = datasets.map((data) => {
    const count = data.increments.length;
    if (count > room) throw new DeviceError(`a dataset of ${count} increments does not fit one buffer of this GPU`);
    if (used[used.length - 1] + count > room) used.push(0);
    const page = used.length - 1;
    used[page] += count;
    return { data, unit: unitOf(data.increments), page, first: used[page] - count, stretches: cut(data, marginal) };
  });

  const pages = used.map((count) => new Float32Array(Math.max(1, count) * INCREMENT_SIZE));
  for (const { data, unit, page, first } of placements) {
    const values = pages[page].subarray(first * INCREMENT_SIZE);
    data.increments.forEach((dy, i) => {
      values[i * INCREMENT_SIZE] = dy / unit;
      values[i * INCREMENT_SIZE + 1] = dy / unit - Math.fround(dy / unit);
    });
    let start = 0;
    for (const length of data.lengths) {
      if (length > 0) values[start * INCREMENT_SIZE + 2] = 1;
      start += length;
    }
  }
  return { placements, pages };
}

function cut({ increments, lengths }: Increments, marginal: boolean): number[] {
  const stretches = [0];
  for (const length of marginal ? new Int32Array(increments.length).fill(1) : lengths) {
    if (stretches[stretches.length - 1] >= STRETCH) stretches.push(0);
    stretches[stretches.length - 1] += length;
  }
  return stretches;
}

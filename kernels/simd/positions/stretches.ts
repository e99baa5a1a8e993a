import type { Increments, LikelihoodKind } from "../../backend.js";
import { measurementOf, outlierDensity } from "../../positions/measurement.js";
import { unitOf } from "../../single/coefficients.js";
import { INCREMENT_SIZE } from "./layout.js";

/** Stretches that have one σ, and so share a table of H. */
export interface Group {
  /** Their σ over the dataset's. */
  readonly factor: number;
  readonly firstStretch: number;
  readonly stretches: number;
  readonly firstIncrement: number;
}

/** A dataset as the filter reads it, with its stretches in ascending order of σ. */
export interface Stretches {
  /** The length that counts as 1, so that single precision serves any units. */
  readonly unit: number;
  /** [N × INCREMENT_SIZE] */
  readonly increments: Float32Array;
  readonly lengths: Int32Array;
  readonly groups: readonly Group[];
}

export function stretchesOf(data: Increments, kind: LikelihoodKind): Stretches {
  const { factors, outlierWidth } = measurementOf(data, kind);
  const unit = unitOf(data.increments);
  const increments = new Float32Array(data.increments.length * INCREMENT_SIZE);
  const lengths = new Int32Array(data.lengths.length);
  const groups: Group[] = [];
  let [stretch, written] = [0, 0];

  for (const factor of new Set(factors.toSorted())) {
    const [firstStretch, firstIncrement] = [stretch, written];
    for (let j = 0, next = 0; j < factors.length; next += data.lengths[j++]) {
      if (factors[j] !== factor) continue;
      lengths[stretch++] = data.lengths[j];
      for (let i = next; i < next + data.lengths[j]; i++) {
        const [dy, at] = [data.increments[i], INCREMENT_SIZE * written++];
        increments[at] = dy / unit;
        increments[at + 1] = dy / unit - increments[at];
        increments[at + 2] = outlierDensity(dy, outlierWidth) * unit;
      }
    }
    groups.push({ factor, firstStretch, stretches: stretch - firstStretch, firstIncrement });
  }
  return { unit, increments, lengths, groups };
}

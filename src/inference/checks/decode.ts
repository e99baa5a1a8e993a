import { rangesOf } from "../../../kernels/arrays.js";
import type { Increments, Steps } from "../../../kernels/backend.js";
import { advance, type Filter } from "../../../kernels/reference/filter.js";
import { stepsIn } from "../../data/dataset.js";

/** Weights are kept for this many steps at a time. Those of a longer stretch are found again, block by block. */
export const BLOCK = 4096;

/** What one whole stretch says of each moment in it. */
export interface Decoded {
  /** [(increments + 1) × n] The probability of each state at the moment of each position seen. */
  readonly states: Float64Array;
  /** [increments] The probability that each increment is an outlier. */
  readonly outliers: Float64Array;
}

/** A stretch, given by its place in the dataset, and its increments or the first of them. */
export interface Stretch extends Steps {
  readonly stretch: number;
}

/** Carries a filter's last probabilities back through its weights, for each stretch in turn. */
export function decode(filter: Filter, data: Increments): Generator<Decoded> {
  return decodeStretches(filter, stretchesOf(data));
}

function* stretchesOf(data: Increments): Generator<Stretch> {
  for (const { stretch, from, to } of rangesOf(data.lengths)) yield { stretch, ...stepsIn(data, from, to) };
}

export function* decodeStretches(filter: Filter, stretches: Iterable<Stretch>): Generator<Decoded> {
  const c = filter.states.length;
  const n = Math.max(...filter.states) + 1;
  const weights: Float64Array[] = [];
  const [later, earlier] = [new Float64Array(c), new Float64Array(c + 1)];

  for (const steps of stretches) {
    const { length } = steps.increments;
    while (weights.length < Math.min(BLOCK, length)) weights.push(new Float64Array(c * (c + 1)));
    const [states, outliers] = [new Float64Array((length + 1) * n), new Float64Array(length)];
    const record = (frame: number): void => {
      for (let j = 0; j < c; j++) states[frame * n + filter.states[j]] += later[j];
    };

    filter.restart(steps.stretch);
    for (const [block, carried] of [...blockStarts(filter, steps).entries()].reverse()) {
      const [start, end] = [block * BLOCK, Math.min((block + 1) * BLOCK, length)];
      filter.carried.set(carried);
      for (let i = start; i < end; i++) {
        advance(filter, steps, i);
        filter.weights(weights[i - start]);
      }
      if (end === length) filter.probabilities(later);
      for (let i = end - 1; i >= start; i--) {
        record(i + 1);
        stepBack(later, weights[i - start], earlier);
        outliers[i] = earlier[c];
        later.set(earlier.subarray(0, c));
      }
    }
    record(0);
    yield { states, outliers };
  }
}

/** What the filter carries into each block. */
function blockStarts(filter: Filter, steps: Steps): Float64Array[] {
  const starts = [filter.carried.slice()];
  for (let end = BLOCK; end < steps.increments.length; end += BLOCK) {
    for (let i = end - BLOCK; i < end; i++) advance(filter, steps, i);
    starts.push(filter.carried.slice());
  }
  return starts;
}

/** out = probabilities · weights */
function stepBack(probabilities: Float64Array, weights: Float64Array, out: Float64Array): void {
  out.fill(0);
  for (let j = 0, at = 0; j < probabilities.length; j++) {
    for (let i = 0; i < out.length; i++) out[i] += probabilities[j] * weights[at++];
  }
}

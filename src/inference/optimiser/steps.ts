import { ascending } from "../../../kernels/arrays.js";
import type { Increments } from "../../../kernels/backend.js";
import { sizeOf, spanOf } from "../../data/dataset.js";

/** Starts look at no more increments than this. */
const SAMPLE = 1000;

/** Steps a frame from all over a dataset. In the plane, their lengths. */
export interface StepSample {
  readonly steps: Float64Array;
  /** The step after each. */
  readonly nexts: Float64Array;
  readonly sorted: Float64Array;
  /** σ, as the differences of successive increments give it. */
  readonly noise: number;
}

/** All the models of a dataset share its sample. */
const samples = new WeakMap<Increments, StepSample>();

export function stepSampleOf(data: Increments): StepSample {
  const known = samples.get(data);
  if (known) return known;
  const { increments: x, incrementsY: y } = data;
  const steps = new Float64Array(Math.min(SAMPLE, x.length));
  const nexts = steps.slice();
  const changes = steps.slice();
  for (let j = 0; j < steps.length; j++) {
    const i = Math.floor((j * x.length) / steps.length);
    const next = (i + 1) % x.length;
    steps[j] = sizeOf(data, i) / spanOf(data, i);
    nexts[j] = sizeOf(data, next) / spanOf(data, next);
    changes[j] = Math.sqrt((x[i] - x[next]) ** 2 + (y ? y[i] - y[next] : 0) ** 2);
  }
  // Within one state, successive increments differ by √6 σ. The median of a normal's size is 0.674, or 1.177 in the plane.
  const noise = ascending(changes)[changes.length >> 1] / ((y ? 1.177 : 0.674) * Math.sqrt(6));
  const sample = { steps, nexts, sorted: ascending(steps), noise };
  samples.set(data, sample);
  return sample;
}

/** As many of the values as a start looks at, evenly spread. */
export function thinned(values: readonly number[]): Float64Array {
  const count = Math.min(SAMPLE, values.length);
  const kept = new Float64Array(count);
  for (let j = 0; j < count; j++) kept[j] = values[Math.floor((j * values.length) / count)];
  return kept;
}

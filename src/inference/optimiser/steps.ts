import { ascending } from "../../../kernels/arrays.js";
import type { Increments } from "../../../kernels/backend.js";
import { sizeOf, spanOf } from "../../data/dataset.js";
import type { Extent } from "../../model/priors.js";

/** Starts look at no more increments than this. */
const SAMPLE = 1000;
/** What follows what is seen in runs of this many successive steps. */
export const RUN = 50;

/** Steps a frame from all over a dataset. In the plane, their lengths. */
export interface StepSample {
  readonly steps: Float64Array;
  readonly sorted: Float64Array;
  /** As many again, in runs of `RUN`, end to end. Those come from few places, and could miss a rare state. */
  readonly runs: Float64Array;
  /** Ascending: the σ that each step's difference from the next would give, were it the median of such differences. */
  readonly noises: Float64Array;
}

/** All the models of a dataset share its sample. */
const samples = new WeakMap<Increments, StepSample>();

export function stepSampleOf(data: Increments): StepSample {
  const known = samples.get(data);
  if (known) return known;
  const { increments: x, incrementsY: y } = data;
  const steps = new Float64Array(Math.min(SAMPLE, x.length));
  const [runs, noises] = [steps.slice(), steps.slice()];
  const placeOf = (j: number): number => Math.floor((j * x.length) / steps.length);
  // Within one state, successive increments differ by √6 σ. The median of a normal's size is 0.674, or 1.177 in the plane.
  const usual = (y ? 1.177 : 0.674) * Math.sqrt(6);
  for (let j = 0; j < steps.length; j++) {
    const i = placeOf(j);
    const inRun = placeOf(j - (j % RUN)) + (j % RUN);
    const next = (i + 1) % x.length;
    steps[j] = sizeOf(data, i) / spanOf(data, i);
    runs[j] = sizeOf(data, inRun) / spanOf(data, inRun);
    noises[j] = Math.sqrt((x[i] - x[next]) ** 2 + (y ? y[i] - y[next] : 0) ** 2) / usual;
  }
  const sample = { steps, sorted: ascending(steps), runs, noises: ascending(noises) };
  samples.set(data, sample);
  return sample;
}

/**
 * A guess at σ, from the median difference of successive steps.
 *
 * @param staying the share of those differences that span no switch. They are the smallest, and only they count.
 */
export function noiseIn({ noises }: StepSample, { largest }: Extent, staying = 1): number {
  return Math.max(noises[(staying * noises.length) >> 1], largest / 100);
}

/** As many of the values as a start looks at, evenly spread. */
export function thinned(values: readonly number[]): Float64Array {
  const count = Math.min(SAMPLE, values.length);
  const kept = new Float64Array(count);
  for (let j = 0; j < count; j++) kept[j] = values[Math.floor((j * values.length) / count)];
  return kept;
}

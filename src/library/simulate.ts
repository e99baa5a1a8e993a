import { motionAt } from "../model/model.js";
import { simulateTracks } from "../model/simulate.js";
import type { SpecInput } from "../spec/schema.js";
import type { Simulation } from "../spec/spec.js";
import { simulationStream, truthOf } from "../study/study.js";
import { checkObject, specOf, type TruthSpec } from "./arguments.js";
import { stepsBetween } from "./tracks.js";

export interface SimulateOptions extends Pick<SpecInput, "dt" | "seed"> {
  readonly increments: number;
  readonly tracks?: number;
  /** 2 for the plane. */
  readonly dimensions?: 1 | 2;
  /** The share of frames that are missed. */
  readonly missed?: number;
}

export interface SimulatedTrack {
  /** In each frame, and NaN where it was missed. In the plane, along x. */
  readonly positions: Float64Array;
  readonly positionsY?: Float64Array;
  /** From each position that was seen to the next. */
  readonly increments: Float64Array;
  readonly incrementsY?: Float64Array;
  /** The frames that each increment spans, under `missed`. */
  readonly spans?: Int32Array;
  /** The state at each frame. */
  readonly states: string[];
}

/** The tracks that a spec with the same truth and seed has as its first dataset. */
export function simulate(truth: TruthSpec, options: SimulateOptions): SimulatedTrack[] {
  checkObject("simulate: truth", truth, "{ states, sigma }");
  checkObject("simulate: options", options, "{ dt: 0.3, increments: 200 }");
  const { dt, seed, increments, tracks, dimensions, missed } = options;
  const source = specOf("simulate", { dt, seed, data: { truth, increments, tracks, dimensions, missed } }).conditions[0]
    .source as Simulation;
  const made = simulateTracks(motionAt(truthOf(source, 0), [], dt), source, simulationStream(source, 0));
  return Array.from(made, ({ positions, positionsY, states }) => {
    const steps = stepsBetween(positions, positionsY);
    return {
      positions,
      increments: Float64Array.from(steps.increments),
      ...(steps.incrementsY && { positionsY, incrementsY: Float64Array.from(steps.incrementsY) }),
      ...(missed && { spans: Int32Array.from(steps.spans) }),
      states: Array.from(states, (s) => source.truth.states[s]),
    };
  });
}

import { motionAt } from "../model/model.js";
import { simulateTracks } from "../model/simulate.js";
import type { SpecInput } from "../spec/schema.js";
import type { Simulation } from "../spec/spec.js";
import { simulationStream } from "../study/study.js";
import { checkObject, specOf, type TruthSpec } from "./arguments.js";

export interface SimulateOptions extends Pick<SpecInput, "dt" | "seed"> {
  readonly increments: number;
  readonly tracks?: number;
}

export interface SimulatedTrack {
  readonly positions: Float64Array;
  readonly increments: Float64Array;
  /** The state at each frame. */
  readonly states: string[];
}

/** The tracks that a spec with the same truth and seed has as its first dataset. */
export function simulate(truth: TruthSpec, options: SimulateOptions): SimulatedTrack[] {
  checkObject("simulate: truth", truth, "{ states, sigma }");
  checkObject("simulate: options", options, "{ dt: 0.3, increments: 200 }");
  const { dt, seed, increments, tracks } = options;
  const source = specOf("simulate", { dt, seed, data: { truth, increments, tracks } }).conditions[0]
    .source as Simulation;
  const made = simulateTracks(motionAt(source.truth, [], dt), source, simulationStream(source, 0));
  return Array.from(made, ({ positions, states }) => ({
    positions,
    increments: positions.subarray(1).map((x, i) => x - positions[i]),
    states: Array.from(states, (s) => source.truth.states[s]),
  }));
}

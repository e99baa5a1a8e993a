import type { DataSource } from "../data/options.js";
import type { Criterion } from "../inference/criteria.js";
import type { FitSettings } from "../inference/fit.js";
import type { RatioTest } from "../inference/ratio-test.js";
import type { Model } from "../model/model.js";
import type { Recording } from "../model/simulate.js";

/** Datasets to simulate. Conditions with equal simulations get the same datasets. */
export interface Simulation extends Recording {
  readonly kind: "simulated";
  readonly seed: number;
  readonly dt: number;
  /** What it gives as a range is drawn for each dataset, by `truthOf`. */
  readonly truth: Model;
  readonly datasets: number;
}

export interface Measurement extends DataSource {
  readonly kind: "measured";
  /** Where a model lets a velocity be negative, for the error if `axis: auto` turns out to be the plane. */
  readonly signed?: string;
}

/** All that a task's result depends on, besides its dataset. */
export interface Fitting extends FitSettings {
  readonly seed: number;
  readonly models: readonly Model[];
  readonly saveDraws: boolean;
  /** The likelihood that was written, where another is used in its place. */
  readonly inPlaceOf?: "positions";
}

export interface Condition<Source = Simulation | Measurement> {
  /** The value of each sweep variable, as it was spelt. */
  readonly values: readonly string[];
  readonly source: Source;
  readonly fitting: Fitting;
  readonly saveStates: boolean;
  readonly tests?: readonly RatioTest[];
}

/** A spec that has been checked, with its sweep written out. Equal sources and fittings are one object. */
export interface Spec {
  readonly name: string;
  /** The file, or what stands for it in a message. */
  readonly origin: string;
  readonly variables: readonly string[];
  readonly criteria: readonly Criterion[];
  readonly conditions: readonly Condition[];
  /** What was written, with `--set` applied and the defaults filled in. */
  readonly resolved: unknown;
}

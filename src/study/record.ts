import type { BackendName } from "../../kernels/backend.js";
import type { FailedFit } from "../inference/fit-datasets.js";
import type { Fit } from "../inference/model-fit.js";

/** The version of the store's format. docs/store.md describes it, and says what raising it takes. */
export const FORMAT = 1;

export interface StoredFit extends Fit {
  /** The name of its file in `draws/`, if draws were saved. */
  readonly drawsFile?: string;
  /** [k][chains][a few hundred] Thinned draws, for the report's plots. Only a featured task has them. */
  readonly thinned?: number[][][];
}

/** One finished task. */
export interface TaskRecord {
  readonly format: number;
  readonly key: string;
  readonly version: string;
  /** Node's version, on which the last digits may depend. The journal adds it; the first release did not. */
  readonly node?: string;
  readonly backend: BackendName;
  readonly device: string;
  /** Time on one worker. */
  readonly seconds: number;
  /** Evaluations that the back end handed to a slower one. */
  readonly handedOver: number;
  /** Increments in the dataset. */
  readonly n: number;
  /** In the order of the spec's models. */
  readonly fits: readonly (StoredFit | FailedFit)[];
}

export function hasFailure({ fits }: TaskRecord): boolean {
  return fits.some(({ status }) => status === "failed");
}

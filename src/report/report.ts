import type { TestResult } from "./derived/ratio-tests.js";
import type { Detail } from "./detail.js";
import type { Summary } from "./summary.js";

/** All that the page and the terminal are made from. */
export interface Report extends Summary {
  /** The featured datasets. */
  readonly details: readonly Detail[];
  /** For each model that allows outliers, a sentence on how many it finds over all datasets. */
  readonly outliers: readonly string[];
  readonly tests: readonly TestResult[];
}

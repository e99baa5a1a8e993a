// What is asked of a fit, and what is kept of it.

import type { LikelihoodKind } from "../../kernels/backend.js";
import type { Finding } from "../findings/finding.js";
import type { View } from "../model/runs.js";
import { type Importance, type ImportanceSettings, resampledDraws } from "./importance/sample.js";
import type { Marginal } from "./mcmc/diagnostics.js";
import type { McmcSettings } from "./mcmc/sample.js";

export interface FitSettings extends LikelihoodKind {
  readonly dt: number;
  readonly starts: number | "auto";
  /** At most one of these is given, and neither for the maximum alone. */
  readonly mcmc?: McmcSettings;
  readonly importance?: ImportanceSettings;
  /** Asks for no more than a quick maximum. */
  readonly screening?: Screening;
}

/** How many draws a fit's posterior has, unless it falls back to MCMC. */
export function drawCount({ mcmc, importance }: FitSettings): number {
  return mcmc ? mcmc.chains * mcmc.samples : importance ? resampledDraws(importance) : 0;
}

export interface Screening extends View {
  /** A log-likelihood below which the maximum is of no interest. */
  readonly rival: number;
}

export interface Estimate {
  readonly parameter: string;
  readonly mle: number;
  readonly posterior?: Marginal;
}

export interface Fit {
  readonly model: string;
  readonly status: "ok" | "unconverged";
  /** The maximum, in double precision. */
  readonly logLikelihood: number;
  readonly bestDrawLogLikelihood?: number;
  readonly starts: number;
  readonly startsAtBest: number;
  /** The reasons to doubt it, in words and as data. Release 0.1.0 stored only the words. */
  readonly warnings: readonly string[];
  readonly findings?: readonly Finding[];
  /** Whether they include the doubts about the model's assumptions, which only measured data get. */
  readonly assumptionsChecked?: boolean;
  /** [k] */
  readonly estimates: readonly Estimate[];
  /** Only under `method: importance`. */
  readonly importance?: Importance;
}

// A likelihood that assumes too much still gives a confident answer. These checks ask, of a fit to measured tracks,
// whether its assumptions hold. They draw nothing at random, and cost one to three passes of the filter.

import type { Increments, LikelihoodKind } from "../../../kernels/backend.js";
import type { Motion } from "../../../kernels/motion.js";
import { stationary } from "../../../kernels/stationary.js";
import { type Fitted, logDensitiesOf } from "./assumptions/fitted.js";
import { sharedNoise } from "./assumptions/shared-noise.js";
import { shortRuns } from "./assumptions/short-runs.js";
import { strayIncrements } from "./assumptions/stray-increments.js";
import { stuckCargo } from "./assumptions/stuck-cargo.js";
import { noTransport } from "./assumptions/transport.js";

/** Gravest first. Each gives a sentence that names the remedy, or nothing. */
const CHECKS: Record<string, (fitted: Fitted) => string | undefined> = {
  "no transport": noTransport,
  "stray increments": strayIncrements,
  "short runs": shortRuns,
  "shared noise": sharedNoise,
  "stuck cargo": stuckCargo,
};

export const DOUBT_KINDS: readonly string[] = Object.keys(CHECKS);

/** Each doubt is `kind: sentence`, as a warning is. */
export function doubtsAbout(
  motion: Motion,
  data: Increments,
  kind: LikelihoodKind,
  states: readonly string[],
): string[] {
  const start = stationary(motion);
  if (!start) return [];
  const fitted = { motion, start, data, kind, states, logDensities: logDensitiesOf(motion, data, kind) };
  return Object.entries(CHECKS).flatMap(([name, check]) => {
    const sentence = check(fitted);
    return sentence ? `${name}: ${sentence}` : [];
  });
}

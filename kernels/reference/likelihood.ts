import { FOLLOWS_STATE, type Increments, type LikelihoodKind, type Query, type Switches } from "../backend.js";
import type { Motion } from "../motion.js";
import { measurementOf } from "../positions/measurement.js";
import { networksOf } from "../positions/network.js";
import { stationary } from "../stationary.js";
import { cameraFilter, cameraLogLikelihood } from "./camera.js";
import { allSwitches } from "./densities/all-switches.js";
import { oneSwitch, scaledOneSwitch } from "./densities/one-switch.js";
import { inLogs, type StepDensity } from "./densities/step-density.js";
import { StepTable } from "./densities/step-table.js";
import { twoSwitches } from "./densities/two-switches.js";
import type { Filter } from "./filter.js";
import { IndependentFilter } from "./independent-filter.js";
import { positionsFilter } from "./positions/positions-filter.js";
import { scaledPass } from "./scaled-pass.js";

const DENSITIES = {
  1: oneSwitch,
  2: twoSwitches,
  all: (motion: Motion, start: Float64Array) => inLogs(allSwitches(motion, start)),
};
const SCALED_DENSITIES = { 1: scaledOneSwitch, 2: undefined, all: allSwitches };

/** @param start π */
export function stepDensity(motion: Motion, start: Float64Array, switches: Switches): StepDensity {
  return DENSITIES[switches](motion, start);
}

/** `rough` keeps about three digits of each density, which is enough for plots and residuals, and is much quicker. */
export type Accuracy = "exact" | "rough";

/** The forward pass of a likelihood. Throws where π is not unique. */
export function filterFor(motion: Motion, data: Increments, kind: LikelihoodKind, accuracy: Accuracy): Filter {
  const start = stationary(motion);
  if (!start) throw new Error("the network has no single stationary distribution");
  switch (kind.likelihood) {
    case "camera":
      return cameraFilter(motion, data, kind);
    case "positions":
      return positionsFilter(motion, networksOf(motion) ?? [], measurementOf(data, kind));
    case "track":
    case "marginal": {
      const density = stepDensity(motion, start, kind.switches);
      let made: StepTable | undefined;
      const table = (): StepTable => (made ??= new StepTable(motion, start, density));
      return new IndependentFilter(start, accuracy === "exact" ? density : table().density, table);
    }
  }
}

/**
 *     track      L = π · G(Δy_1) · G(Δy_2) ⋯ G(Δy_N) · 1
 *     marginal   L = Π_i π · G(Δy_i) · 1
 *     otherwise  L = Π_i (the density of Δy_i, given those before it)
 */
export function logLikelihood(
  motion: Motion,
  data: Increments,
  kind: LikelihoodKind,
  hints: Pick<Query, "family" | "blocks"> = {},
): number {
  switch (kind.likelihood) {
    case "camera":
      return cameraLogLikelihood({ motion, ...hints }, data, kind);
    case "positions":
      return stepByStep(motion, data, kind);
    case "track":
    case "marginal": {
      const start = stationary(motion);
      const density = start && SCALED_DENSITIES[kind.switches]?.(motion, start);
      const quick = density ? scaledPass(density, start, data, FOLLOWS_STATE[kind.likelihood]) : Number.NaN;
      return Number.isNaN(quick) ? stepByStep(motion, data, kind) : quick;
    }
  }
}

function stepByStep(motion: Motion, data: Increments, kind: LikelihoodKind): number {
  if (!stationary(motion)) return -Infinity;
  const filter = filterFor(motion, data, kind, "exact");
  let [total, next] = [0, 0];
  for (const [stretch, length] of data.lengths.entries()) {
    for (let i = 0; i < length; i++) {
      if (i === 0 || !FOLLOWS_STATE[kind.likelihood]) filter.restart(stretch);
      total += filter.advance(data.increments[next++]);
      if (!Number.isFinite(total)) return total;
    }
  }
  return total;
}

// Which models and data each likelihood takes.

import { FOLLOWS_POSITIONS, type LikelihoodName } from "../../kernels/backend.js";
import { IMAGING_KINDS, type Model, type Parameter, type ParameterKind } from "../model/model.js";
import { knownBounds, SCATTER_LIMITS } from "../model/priors.js";
import type { Cursor } from "./node.js";
import type { SpecValues } from "./schema.js";
import type { Condition, Fitting } from "./spec.js";

const CAMERA_ONLY: readonly ParameterKind[] = ["wander", ...IMAGING_KINDS];
const BEYOND_THE_PAPER: readonly ParameterKind[] = ["spread", "cv", "share", "outliers", ...CAMERA_ONLY];

const UNKNOWN_TO: Record<LikelihoodName, readonly ParameterKind[]> = {
  track: BEYOND_THE_PAPER,
  marginal: BEYOND_THE_PAPER,
  positions: CAMERA_ONLY,
  camera: [],
};

/** Refuses a model that the likelihood cannot fit. A truth is free of these rules. */
export function checkLikelihood(model: Model, { likelihood, switches }: SpecValues, root: Cursor): void {
  for (const parameter of model.parameters) {
    const { kind, value } = parameter;
    const at = placeOf(parameter, model, root.at("models", model.name));
    if (UNKNOWN_TO[likelihood].includes(kind) && (value !== 0 || kind === "share")) {
      const able = CAMERA_ONLY.includes(kind) ? "camera" : "positions or camera";
      throw at.error(`${kind} does not work with likelihood: ${likelihood}. Set likelihood: ${able}, or leave it out.`);
    }
    if (kind === "diffusion" && value !== 0 && switches !== "all" && !FOLLOWS_POSITIONS[likelihood]) {
      throw at.error(`diffusion does not work with switches: ${switches}. Set switches: all, or leave it out.`);
    }
    if (
      (kind === "sigma_scatter" || kind === "diffusion_scatter") &&
      knownBounds(parameter, 1)[1] > SCATTER_LIMITS[kind]
    ) {
      const remedy = "Lower it, or write fit. Tracks that differ more are better fitted apart.";
      throw at.error(`the limit on ${kind} in a fitted model is ${SCATTER_LIMITS[kind]}. ${remedy}`);
    }
  }
}

/**
 * `positions` makes durations too long where runs differ in speed, so `camera` takes its place throughout a study that
 * has such a model. Tracks then go on across gaps, and `axis: auto` means what it did.
 */
export function withCameraForSpread<One extends Pick<Condition, "source" | "fitting">>(
  conditions: readonly One[],
): readonly One[] {
  const isPositions = ({ fitting }: One): boolean => fitting.likelihood === "positions";
  const hasSpread = ({ parameters }: Model): boolean =>
    parameters.some(({ kind, value }) => (kind === "spread" || kind === "cv") && value !== 0);
  if (!conditions.some((one) => isPositions(one) && one.fitting.models.some(hasSpread))) return conditions;
  return conditions.map((one) => {
    const { source, fitting } = one;
    if (!isPositions(one)) return one;
    return {
      ...one,
      source: source.kind === "measured" || source.missed ? { ...source, acrossGaps: true } : source,
      fitting: { ...fitting, likelihood: "camera", inPlaceOf: "positions" },
    };
  });
}

/** What a user must be told of the likelihood that these are fitted with. */
export function likelihoodWarnings(conditions: readonly { readonly fitting: Fitting }[]): string[] {
  const warning =
    "A model has a spread or cv, so likelihood: camera is used in place of positions, which would make runs and pauses " +
    "too long. Write likelihood: camera to do without this warning.";
  return conditions.some(({ fitting }) => fitting.inPlaceOf) ? [warning] : [];
}

/** Where a model first lets a velocity be negative, as none may be in the plane. */
export function signedVelocity(model: Model, at: Cursor): Cursor | undefined {
  const signed = model.parameters.find(
    (one) => one.kind === "velocity" && one.value !== "fit" && knownBounds(one, 1)[0] < 0,
  );
  return signed && placeOf(signed, model, at);
}

export const NEGATIVE_SPEED =
  "in the plane a velocity is a speed, and cannot be negative: each run takes a direction of its own. " +
  "Give a speed of 0 or more, or fit, or else use tracks along a line.";

/** @param at the model, which may have the parameter from the one that it extends */
function placeOf({ name, kind, state }: Parameter, model: Model, at: Cursor): Cursor {
  const changed = [at.at("fix", name), at.at("priors", name)].find(({ node }) => node);
  return changed ?? (state < 0 ? at.at(kind) : at.at("states", model.states[state], kind));
}

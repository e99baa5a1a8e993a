import { FOLLOWS_POSITIONS, FOLLOWS_RUNS } from "../../../kernels/backend.js";
import { cameraFitsCard } from "../../../kernels/gpu/host/camera.js";
import type { Model } from "../../model/model.js";
import type { Fitting } from "../../spec/spec.js";

/** The models that the GPU hands to `simd` whole. */
export function tooLargeForCard({ likelihood, models }: Fitting): Model[] {
  const fits = ({ states, parameters }: Model): boolean =>
    cameraFitsCard(states.length, parameters.filter(({ kind }) => kind === "rate").length);
  return FOLLOWS_RUNS[likelihood] ? models.filter((model) => !fits(model)) : [];
}

/** Whether a card would do most of the arithmetic. The host makes the tables of two switches, and a screening's scores. */
export function suitsCard(fitting: Fitting): boolean {
  const hasHostTables = fitting.switches === 2 && !FOLLOWS_POSITIONS[fitting.likelihood];
  return !hasHostTables && !fitting.screening && tooLargeForCard(fitting).length === 0;
}

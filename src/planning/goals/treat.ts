// The truth of a group in which one quantity is changed, and as little else as may be.

import { sumOver } from "../../../kernels/arrays.js";
import { rolesOf } from "../../analysis/measures.js";
import { type Model, motionAt, type Parameter, type ParameterKind } from "../../model/model.js";
import type { Quantity } from "./quantity.js";

/** How far, in the log, a parameter may be scaled to bring a measure about. */
const FURTHEST = 7;

export interface Treated {
  readonly truth: Model;
  /** The parameters that were scaled, all by `factor`. */
  readonly changed: readonly string[];
  readonly factor: number;
}

/** The truth with the quantity `ratio` times what it was, or nothing if no such truth is within reach. */
export function treat(truth: Model, quantity: Quantity, ratio: number): Treated | undefined {
  const levers = leversOf(truth, quantity.name).filter(({ value }) => typeof value === "number" && value !== 0);
  const scaled = (factor: number): Model => ({
    ...truth,
    parameters: truth.parameters.map((one) =>
      levers.includes(one) ? { ...one, value: Number(one.value) * factor } : one,
    ),
  });
  const wanted = ratio * quantity.trueIn(truth);
  const gap = (logFactor: number): number => quantity.trueIn(scaled(Math.exp(logFactor))) / wanted - 1;

  let [low, high] = [-FURTHEST, Math.min(FURTHEST, Math.log(roomFor(levers, truth)))];
  const rises = gap(low) < 0;
  if (!(gap(low) * gap(high) < 0)) return undefined;
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (gap(middle) < 0 === rises) low = middle;
    else high = middle;
  }
  // Rounded, so that the datasets' keys do not rest on the last digits of a sum.
  const factor = Number(Math.exp(low).toPrecision(9));
  return { truth: scaled(factor), changed: levers.map(({ name }) => name), factor };
}

/** A run's length is changed by its duration, and the share of time moving by the pauses, as docs/planning.md says. */
function leversOf(truth: Model, name: string): Parameter[] {
  const own = truth.parameters.filter((parameter) => parameter.name === name);
  if (own.length > 0) return own;
  const { runs, rests, stuck } = rolesOf(truth);
  const { velocities } = motionAt(truth, [], 1);
  const [, measure, direction] = /^(.*?)(?:_(forward|backward))?$/.exec(name) ?? [];
  const meant = runs.filter((s) => !direction || velocities[s] * (direction === "forward" ? 1 : -1) > 0);
  const levers: Record<string, [states: number[], ...kinds: ParameterKind[]]> = {
    speed: [meant, "velocity", "spread"],
    net_velocity: [meant, "velocity", "spread"],
    run_time: [meant, "rate"],
    run_length: [meant, "rate"],
    pause_time: [rests, "rate"],
    moving: [direction ? meant : rests, "rate"],
    stuck: [stuck, "share"],
    diffusion: [rests, "diffusion"],
  };
  const [states, ...kinds] = levers[measure] ?? [[]];
  return truth.parameters.filter(({ kind, state }) => kinds.includes(kind) && states.includes(state));
}

/** The largest factor that leaves probabilities and shares summing to less than 1. */
function roomFor(levers: readonly Parameter[], { parameters }: Model): number {
  const [first] = levers;
  if (!first || !["probability", "share", "outliers", "exposure"].includes(first.kind)) return Infinity;
  const isRow = first.kind === "probability";
  const row = parameters.filter(({ kind, state }) => kind === first.kind && (!isRow || state === first.state));
  // Without a `rest`, nothing would take up the change.
  if (isRow && !row.some(({ value }) => value === "rest")) return Number.NaN;
  const sum = (some: readonly Parameter[]): number => sumOver(some, ({ value }) => Number(value) || 0);
  return (1 - 1e-9 - sum(row) + sum(levers)) / sum(levers);
}

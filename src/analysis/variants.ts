// A model is a background, and perhaps runs. A *variant* is one with some refinements, written here as a spec has it.

import { ratesForPositions } from "../model/priors.js";
import type { ModelValues, StateValues } from "../spec/schema.js";
import { type Candidate, hasRuns, isSteady, type Kind, kindOf, type RunState, runStatesOf } from "./candidates.js";

export const IMAGING = ["outliers", "sigma_scatter", "diffusion_scatter", "exposure"] as const;
/**
 * `diffusion` is that of the pauses, or under steady motion of the tracks that do not run. Without a `typical_speed`,
 * the velocities of runs in the plane are normal about 0, as those of undirected runs on a line always are.
 */
export const PARTS = ["free", "stuck", "diffusion", "typical_speed", "wander", "run_diffusion", ...IMAGING] as const;
export type Part = (typeof PARTS)[number];
/** What a model's name does not say. `mislinks` is a `free` state so brief and rare that it is no kind of motion. */
export type Refinement = Exclude<Part, "free" | "stuck"> | "mislinks";

export interface Variant {
  readonly kind: Kind;
  /** In the order of `PARTS`. */
  readonly parts: readonly Part[];
}

/** What all of an experiment's models have in common. */
export interface Filming {
  readonly isPlanar: boolean;
  /** If it is known. */
  readonly exposure?: number;
}

export type State = RunState | "pause" | "free" | "stuck";

/** In one frame. Past this the likelihood puts rates more than 8% low. */
const HIGHEST_RATE = 2.5;
/** Where runs are located well, even a hundred times this can be told from none. */
const LEAST_WANDER = 1e-6;

/** Leaves out the parts that would have nothing to act on. */
export function variantOf(kind: Kind, wanted: readonly Part[]): Variant {
  const diffuses = wanted.includes("diffusion") && kind !== "reversing";
  const runs = hasRuns(kind);
  const possible: Partial<Record<Part, boolean>> = {
    diffusion: diffuses,
    free: diffuses,
    stuck: runs || diffuses,
    typical_speed: runs,
    wander: runs,
    run_diffusion: runs,
    diffusion_scatter: diffuses || (runs && wanted.includes("run_diffusion")),
  };
  const parts = PARTS.filter((part) => wanted.includes(part) && possible[part] !== false);
  return { kind: runs ? kind : diffuses ? "diffusing" : "still", parts };
}

export function keyOf({ kind, parts }: Variant): string {
  return [kind, ...parts].join(" ");
}

export interface Named {
  readonly model: Candidate;
  readonly with: readonly Refinement[];
}

export function named({ kind, parts }: Variant, isFreeMislinks = false): Named {
  const isFree = parts.includes("free");
  const refinements = parts.flatMap((part): Refinement[] =>
    part === "free" || part === "stuck" || (part === "diffusion" && kind === "diffusing") ? [] : [part],
  );
  return {
    model: `${kind}${isFree && !isFreeMislinks ? "+free" : ""}${parts.includes("stuck") ? "+stuck" : ""}`,
    with: isFree && isFreeMislinks ? [...refinements, "mislinks"] : refinements,
  };
}

/** The inverse of `named`. Release 0.1.0 stored no refinements, and its models all had much these. */
export function variantNamed({ model, with: refinements }: Pick<Named, "model"> & Partial<Named>): Variant {
  const own: string[] = [...(refinements ?? ["outliers", "sigma_scatter"]), ...model.split("+")];
  const diffuses = own.includes("diffusing") || (!refinements && hasRuns(model));
  const wanted = (part: Part): boolean =>
    own.includes(part) || (part === "diffusion" && diffuses) || (part === "free" && own.includes("mislinks"));
  return variantOf(kindOf(model), PARTS.filter(wanted));
}

export function statesOf({ kind, parts }: Variant): State[] {
  const hasPause = isSteady(kind) ? parts.includes("diffusion") : kind !== "reversing";
  const others = (["pause", "free", "stuck"] as const).filter((one) =>
    one === "pause" ? hasPause : parts.includes(one),
  );
  return [...runStatesOf(kind), ...others];
}

/** The states to which one has switches of its own. */
export function targetsOf(variant: Variant, state: State): State[] {
  const runs: readonly State[] = isSteady(variant.kind) ? [] : runStatesOf(variant.kind);
  const reached: State[] =
    state === "pause"
      ? [...runs, "free"]
      : state === "free"
        ? ["pause"]
        : runs.includes(state)
          ? [...runs, "pause"]
          : [];
  return statesOf(variant).filter((other) => other !== state && reached.includes(other));
}

/** Cargo that never runs does not pause. */
export function stateName({ kind, parts }: Variant, state: State): string {
  if (state !== "pause" || (hasRuns(kind) && !isSteady(kind))) return state;
  return parts.includes("diffusion") ? "diffusing" : "still";
}

export function modelSpec(variant: Variant, dt: number, { exposure }: Filming): ModelValues {
  const { kind, parts } = variant;
  const all = statesOf(variant);
  const isRun = (state: State): boolean => runStatesOf(kind).some((one) => one === state);
  const switching = all.filter((state) => targetsOf(variant, state).length > 0);
  const rates: StateValues["rate"] = [ratesForPositions(dt)[0], HIGHEST_RATE / dt];
  const fitted = (part: Part, values: Partial<StateValues>): Partial<StateValues> =>
    parts.includes(part) ? values : {};

  function motionIn(state: State): StateValues {
    if (state === "stuck") return { velocity: 0, share: "fit" };
    if (!isRun(state)) return { velocity: 0, ...fitted("diffusion", { diffusion: "fit" }) };
    return {
      ...(state === "run"
        ? { velocity: parts.includes("typical_speed") ? "positive" : 0, spread: "fit" }
        : { velocity: state === "forward" ? "positive" : "negative", cv: "fit" }),
      ...fitted("run_diffusion", { diffusion: "fit" }),
      ...fitted("wander", { wander: [LEAST_WANDER / dt, HIGHEST_RATE / dt] }),
      ...(isSteady(kind) && all.includes("pause") && { share: "fit" }),
    };
  }
  function switchesOf(state: State): Partial<StateValues> {
    const others = targetsOf(variant, state).map((other) => stateName(variant, other));
    if (others.length === 0) return {};
    const to = Object.fromEntries(others.map((other, i) => [other, i < others.length - 1 ? "fit" : "rest"] as const));
    // Both rates of diffusion start runs alike, or a brief one would become a gateway to the runs.
    return { rate: rates, ...(switching.length > 2 && { to, ...(state === "free" && { like: "pause" }) }) };
  }
  return {
    states: Object.fromEntries(
      all.map((state) => [stateName(variant, state), { ...motionIn(state), ...switchesOf(state) }]),
    ),
    sigma: "fit",
    ...(parts.includes("free") && { order: [`diffusion_${stateName(variant, "pause")}`, "diffusion_free"] }),
    ...Object.fromEntries(IMAGING.flatMap((part) => (parts.includes(part) ? [[part, "fit"]] : []))),
    ...(exposure ? { exposure } : {}),
  };
}

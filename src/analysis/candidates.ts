// The models that an analysis tries, written as a spec has them.

import { THRESHOLDS } from "../findings/thresholds.js";
import { ratesForPositions } from "../model/priors.js";
import type { ModelValues, StateValues } from "../spec/schema.js";

/** The highest rate × dt. Runs that would be shorter than half a frame are imitating noise. */
export const RATE_CAP = THRESHOLDS.brief.noise;

const STATES = {
  still: ["still"],
  diffusing: ["diffusing"],
  undirected: ["run", "pause"],
  "one-way-forward": ["forward", "pause"],
  "one-way-backward": ["backward", "pause"],
  reversing: ["forward", "backward"],
  "two-way": ["forward", "backward", "pause"],
  "uneven-diffusion": ["slow", "fast"],
} as const;

/** How the cargo that is not stuck moves. */
export type Kind = keyof typeof STATES;
export type Candidate = Kind | `${Exclude<Kind, "still" | "uneven-diffusion">}+stuck`;

type State = (typeof STATES)[Kind][number];

export const WITHOUT_RUNS: readonly Candidate[] = ["still", "diffusing", "diffusing+stuck"];
/** Never chosen. It shows whether runs merely stand in for diffusion that is faster at some times than at others. */
export const CONTROL = "uneven-diffusion";

export function kindOf(candidate: Candidate): Kind {
  return candidate.replace("+stuck", "") as Kind;
}

export function hasStuck(candidate: Candidate): boolean {
  return candidate.endsWith("+stuck");
}

/** The states in which a motor carries the cargo. */
export function runStatesOf(candidate: Candidate): State[] {
  return STATES[kindOf(candidate)].filter((state) => ["run", "forward", "backward"].includes(state));
}

export function hasRuns(candidate: Candidate): boolean {
  return runStatesOf(candidate).length > 0;
}

export function modelSpec(candidate: Candidate, dt: number): ModelValues {
  const names = STATES[kindOf(candidate)];
  const states = names.map((name): [string, StateValues] => {
    const [first, second] = names.filter((other) => other !== name);
    const rate: StateValues["rate"] = [ratesForPositions(dt)[0], RATE_CAP / dt];
    const to: StateValues["to"] = second && { [first]: "fit", [second]: "rest" };
    return [name, { ...motionIn(name), ...(first && { rate }), ...(to && { to }) }];
  });
  if (hasStuck(candidate)) states.push(["stuck", { velocity: 0, share: "fit" }]);
  return { states: Object.fromEntries(states), sigma: "fit", outliers: "fit" };
}

function motionIn(state: State): StateValues {
  if (state === "still") return { velocity: 0 };
  if (state === "run") return { velocity: 0, spread: "fit" };
  if (state === "forward") return { velocity: "positive", cv: "fit" };
  if (state === "backward") return { velocity: "negative", cv: "fit" };
  return { velocity: 0, diffusion: "fit" };
}

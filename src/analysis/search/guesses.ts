// Where a richer model starts, given the maximum of a simpler one. A guess costs one evaluation and a climb hundreds,
// so each function offers many, of which the optimiser takes the likeliest.

import { estimated } from "../../model/model.js";
import type { Candidate } from "../candidates.js";
import { climbing, type Values } from "../specs.js";

type Choices = Readonly<Record<string, readonly number[]>>;

/** Speeds to try, as multiples of the undirected model's spread. */
const SPEEDS = [0.5, 0.8, 1.1, 1.5];
const USUAL_CV = 0.3;

/** Every combination of the choices, on top of `base`. */
function grid(base: Values, choices: Choices): Values[] {
  return Object.entries(choices).reduce(
    (guesses, [name, values]) => guesses.flatMap((guess) => values.map((value) => ({ ...guess, [name]: value }))),
    [base],
  );
}

/** Gives the runs of `undirected`, with or without stuck cargo, the directions that a candidate has. */
export function withDirections(undirected: Values | undefined, candidate: Candidate): Values[] {
  if (!undirected) return [];
  const { spread_run: spread, rate_run: rate } = undirected;
  const base = { rate_forward: rate, rate_backward: rate, cv_forward: USUAL_CV, cv_backward: USUAL_CV };
  const choices: Choices = {
    v_forward: SPEEDS.map((speed) => speed * spread),
    v_backward: SPEEDS.map((speed) => -speed * spread),
    p_forward_backward: [0.1],
    p_backward_forward: [0.1],
    p_pause_forward: [0.15, 0.5, 0.85],
  };
  return grid(estimatedBy({ ...undirected, ...base }, candidate), estimatedBy(choices, candidate));
}

/** From a fit of `undirected` whose runs creep and whose pauses do the moving, the same the right way round. */
export function turnedRound(creeping: Values | undefined): Values[] {
  if (!creeping) return [];
  const { rate_run: rateOfRest, rate_pause: rate, diffusion_pause: diffusion } = creeping;
  const base = { ...creeping, rate_pause: rateOfRest, diffusion_pause: diffusion / 20 };
  // Runs of this spread and rate would spread cargo as fast as the pauses did.
  return [1, 2].map((factor) => ({
    ...base,
    rate_run: factor * rate,
    spread_run: Math.sqrt(2 * diffusion * factor * rate),
  }));
}

/** Pauses had to be long to stand in for stuck cargo, so shorter ones are tried too. */
export function withStuck(simpler: Values | undefined): Values[] {
  if (!simpler) return [];
  const { rate_pause: rate } = simpler;
  return grid(simpler, { share_stuck: [0.01, 0.15, 0.4], ...(rate && { rate_pause: [rate, 2 * rate, 4 * rate] }) });
}

/** Those of the values that are a candidate's to estimate. */
export function estimatedBy<Value>(
  values: Readonly<Record<string, Value>>,
  candidate: Candidate,
): Record<string, Value> {
  const [model] = climbing(candidate, 1, [], 1).models;
  const names = estimated(model).map(({ name }) => name);
  return Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name)));
}

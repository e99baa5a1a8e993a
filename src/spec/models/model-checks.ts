import { motionOf } from "../../../kernels/motion.js";
import { stationary } from "../../../kernels/stationary.js";
import { LIMITS } from "../../common/limits.js";
import { has, isEstimated, isLogUniform, type Model, type Parameter } from "../../model/model.js";
import { knownBounds, SCATTER_LIMITS } from "../../model/priors.js";
import type { Cursor } from "../node.js";

/** Forgives rounding in a sum of probabilities. */
const SLACK = 1e-9;

/** The most scatter that is simulated. */
const WIDEST_SCATTER = 3;

/** @param noiseless whether σ may be 0, as it may in a truth */
export function checkValue({ kind, value }: Parameter, at: Cursor, noiseless: boolean): void {
  if (typeof value === "string") return;
  const fixed = typeof value === "number";
  const [low, high] = fixed ? [value, value] : value;
  const refuse = (cause: string): never => {
    throw at.error(`${cause}, but this is ${at.text}.`);
  };
  if (!fixed && low >= high) refuse("a range is [low, high] with low below high");
  if (kind === "rate" && low <= 0) refuse(`a rate must be above 0${fixed ? "" : ", its prior being on the log scale"}`);
  if (kind === "wander" && (fixed ? low < 0 : low <= 0))
    refuse(
      fixed ? "wander is a rate, and cannot be negative" : "a range for wander starts above 0, being on the log scale",
    );
  if (kind === "exposure" && (low < 0 || high > 1)) refuse("exposure is a share of dt, from 0 to 1");
  if (kind in SCATTER_LIMITS && (low < 0 || high > WIDEST_SCATTER))
    refuse(`${kind} is the standard deviation of a log, from 0 to ${WIDEST_SCATTER}`);
  if (isLogUniform(kind) && high > LIMITS.rate)
    refuse(`the limit on a rate is ${LIMITS.rate.toExponential().replace("+", "")}`);
  if (kind === "probability" && (low < 0 || high > 1)) refuse("a probability lies between 0 and 1");
  if (kind === "diffusion" && low < 0) refuse("a diffusion coefficient cannot be negative");
  if ((kind === "spread" || kind === "cv") && low < 0)
    refuse(`${kind} is a standard deviation, and cannot be negative`);
  if (kind === "share" && (low < 0 || high > 1)) refuse("a share lies between 0 and 1");
  if (kind === "outliers" && (low < 0 || high >= 1)) refuse("outliers is a probability, from 0 to below 1");
  if (kind === "sigma" && (low < 0 || (high === 0 && !noiseless))) refuse("sigma must be above 0");
  if (Math.max(-low, high) > 1e100) refuse("the limit on a number's size is 1e100");
}

function rowOf(model: Model, state: number): Parameter[] {
  return model.parameters.filter((parameter) => parameter.kind === "probability" && parameter.state === state);
}

/** The least that a row's probabilities, other than `rest`, can sum to. */
function leastSum(row: readonly Parameter[]): number {
  return row.reduce((sum, parameter) => sum + knownBounds(parameter, 1)[0], 0);
}

export function checkRow(model: Model, state: number, at: Cursor): void {
  const row = rowOf(model, state);
  const rests = row.filter(({ value }) => value === "rest").length;
  const free = row.find(isEstimated);
  const least = leastSum(row);
  const sum = `the probabilities of leaving ${model.states[state]} sum to ${free ? "at least " : ""}${Number(least.toPrecision(10))}`;
  if (rests > 1) throw at.error("only one probability of a row can be rest.");
  if (least > 1 + SLACK) throw at.error(`${sum}, which is above 1.`);
  if (free && rests === 0)
    throw at.error("a row with an estimated probability needs another that is rest, so that it sums to 1.");
  if (free && least > 1 - SLACK) throw at.error(`${sum}, which leaves nothing for ${free.name}. Fix it too.`);
  if (!free && rests === 0 && least < 1 - SLACK) throw at.error(`${sum}, not 1. Make one of them rest.`);
}

export function checkShares(model: Model, at: Cursor): void {
  const shares = model.parameters.filter(({ kind }) => kind === "share");
  const [free, least] = [shares.find(isEstimated), leastSum(shares)];
  const sum = `the shares sum to ${free ? "at least " : ""}${Number(least.toPrecision(10))}`;
  if (least > 1 + SLACK) throw at.error(`${sum}, which is above 1. Lower them: the states without one take the rest.`);
  if (free && least > 1 - SLACK)
    throw at.error(`${sum}, which leaves nothing for ${free.name}. Lower them, or fix it too.`);
}

/** Looks at the network with every transition that the priors allow. */
export function checkNetwork(model: Model, at: Cursor): void {
  const transitions = model.states.map((_, state) => {
    const row = rowOf(model, state);
    const isOpen = ({ value }: Parameter): boolean => (value === "rest" ? leastSum(row) < 1 - 1e-15 : value !== 0);
    return model.states.map((_, to) => (row.some((parameter) => parameter.to === to && isOpen(parameter)) ? 1 : 0));
  });
  const rates = model.states.map((_, s) => (has(model, "rate", s) ? 1 : 0));
  if (stationary(motionOf({ velocities: rates, rates, transitions, sigma: 1, dt: 1 }))) return;
  throw at.error(
    "this network has no single stationary distribution: it has groups of states that cannot reach each other. " +
      "Add a transition between them.",
  );
}

export function checkOrder(model: Model, names: readonly string[], dt: number, at: Cursor): void {
  let least = -Infinity;
  const parameters = names.flatMap((name) => model.parameters.filter((parameter) => parameter.name === name));
  if (new Set(names).size < Math.max(2, names.length))
    throw at.error("an order names two parameters or more, each once.");
  for (const parameter of parameters) {
    const [low, high] = knownBounds(parameter, dt);
    if (parameter.value === "rest") throw at.error(`${parameter.name} is rest, which cannot be ordered.`);
    if (parameter.kind !== parameters[0].kind)
      throw at.error(`${parameter.name} and ${names[0]} are of different kinds.`);
    if (high < least || (high === least && low < high)) {
      throw at.error(`${names.join(", ")} must ascend, but their values and priors leave no room for that.`);
    }
    least = Math.max(least, low);
  }
}

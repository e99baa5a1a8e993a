import { simulate } from "../../src/index.js";
import { drive } from "../../src/inference/fitter.js";
import { TWO_STATE_TRUTH } from "./specs.js";

export const OPTIMISE = { dt: 0.3, method: "optimize" };

export const TWO = { two: { extends: "two-state" } };

export function incrementsOf(truth, increments, seed = 1) {
  return simulate(truth, { dt: 0.3, increments, seed }).map((track) => track.increments);
}

export function estimatesOf({ estimates }) {
  return Object.fromEntries(estimates.map(({ parameter, mle }) => [parameter, mle]));
}

export function twoStates(forward, backward, sigma) {
  return {
    states: {
      forward: { ...TWO_STATE_TRUTH.states.forward, ...forward },
      backward: { ...TWO_STATE_TRUTH.states.backward, ...backward },
    },
    sigma,
  };
}

/** Drives a fitter on a log density that is given as a function of one point. */
export function driveOn(target, fitter) {
  return drive(fitter, (points, out) => out.set(points.map(target)));
}

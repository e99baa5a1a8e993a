import { suggest } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { type Model, PARAMETER_KINDS, type Parameter, type ParameterKind, parameterName } from "../../model/model.js";
import type { Cursor } from "../node.js";
import type { ModelValues, StateValues } from "../schema.js";
import { checkValue } from "./model-checks.js";

/** A model that is written out state by state. What belongs to no state is not checked here. */
export function readStates(values: ModelValues, at: Cursor): Model {
  const given = values.states;
  if (!given) throw at.error("a model needs states and sigma, or extends.");
  if (values.sigma === undefined) throw at.at("sigma").error("this is missing; expected a number, [low, high] or fit.");
  // An object puts names such as 1 and 2 first. Only a preset has no written order.
  const states = at.at("states").node ? at.at("states").keys : Object.keys(given);
  if (states.length < 1 || states.length > LIMITS.states) {
    const cause = `a model has from 1 state to the limit of ${LIMITS.states}, but this has ${states.length}.`;
    throw at.at("states").error(cause);
  }
  const others = states.filter((name) => given[name].share === undefined);
  if (others.length === 0) {
    throw at.at("states").error("every state has a share. Leave it out of one, which then takes the other tracks.");
  }

  const parameters: Parameter[] = [{ name: "sigma", kind: "sigma", state: -1, to: -1, value: values.sigma }];
  for (const [state, name] of states.entries()) {
    const here = at.at("states", name);
    const add = (kind: ParameterKind, value: Parameter["value"], where: Cursor, to = -1): void => {
      const parameter = { name: parameterName(kind, name, states[to]), kind, state, to, value };
      checkValue(parameter, where, false);
      if (parameters.some((other) => other.name === parameter.name))
        throw where.error(`two parameters would be named ${parameter.name}. Rename a state.`);
      parameters.push(parameter);
    };
    checkKeys(given[name], others.length, here);
    for (const kind of ["velocity", "rate", "diffusion", "spread", "cv", "wander", "share"] as const) {
      const value = given[name][kind];
      if (value !== undefined) add(kind, value, here.at(kind));
    }
    if (given[name].rate === undefined) continue;

    const row = Object.entries(given[name].to ?? { [others[1 - others.indexOf(name)]]: 1 });
    for (const [target, value] of row.sort(([a], [b]) => states.indexOf(a) - states.indexOf(b))) {
      const where = here.at("to", target);
      if (!states.includes(target)) throw where.keyError(`no state is named "${target}". ${suggest(target, states)}`);
      if (target === name && value !== 0)
        throw where.keyError("a state cannot switch to itself. Its rate says how long it lasts.");
      if (!others.includes(target))
        throw where.keyError(
          `${target} has a share, so no state leads to it. Leave this out, or give ${target} a rate.`,
        );
      if (target !== name) add("probability", value, where, states.indexOf(target));
    }
  }
  const like = states.flatMap((name, state): [number, number][] => {
    const [other, where] = [given[name].like, at.at("states", name, "like")];
    if (other === undefined) return [];
    if (!states.includes(other)) throw where.error(`no state is named "${other}". ${suggest(other, states)}`);
    const leads = (from: string, to: string): boolean =>
      parameters.some((one) => one.name === parameterName("probability", from, to) && one.value !== 0);
    if (leads(name, other) && leads(other, name) && !given[other].like) return [[state, states.indexOf(other)]];
    throw where.error(`${name} and ${other} must each lead to the other, and only one of them may have like.`);
  });
  return { name: "", states, parameters: inOrder(parameters), orders: [], ...(like.length > 0 && { like }) };
}

export function inOrder(parameters: readonly Parameter[]): Parameter[] {
  return parameters.toSorted((a, b) => PARAMETER_KINDS.indexOf(a.kind) - PARAMETER_KINDS.indexOf(b.kind));
}

/** @param unshared how many of the model's states have no share */
function checkKeys(state: StateValues, unshared: number, at: Cursor): void {
  if (state.spread !== undefined && state.cv !== undefined) {
    throw at.at("cv").error("a state has spread or cv, not both: cv is the spread over the speed. Leave one out.");
  }
  if (state.cv !== undefined && state.cv !== 0 && state.velocity === 0) {
    throw at.at("cv").error("cv is a share of the state's speed, which is 0. Use spread in its place.");
  }

  const switching = (["rate", "to"] as const).find((key) => state[key] !== undefined);
  if (state.share !== undefined && switching) {
    const cause = `tracks never leave a state with a share, so it has no ${switching}. Leave out share or ${switching}.`;
    throw at.at(switching).error(cause);
  }
  if (state.share !== undefined) return;
  if (unshared === 1 && switching) {
    throw at.at(switching).error(`this state has no other to switch to. Leave out ${switching}, or add a state.`);
  }
  if (unshared > 1 && state.rate === undefined) {
    throw at
      .at("rate")
      .error("this is missing; expected a number, [low, high] or fit. Only a state with a share has none.");
  }
  if (unshared > 2 && !state.to) {
    throw at.at("to").error("this is missing. With more than two states, say which can follow.");
  }
}

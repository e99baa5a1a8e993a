import type { Switches } from "../../../kernels/backend.js";
import { suggest } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import { estimated, type Model, type Parameter, type ParameterKind, parameterName } from "../../model/model.js";
import { knownBounds } from "../../model/priors.js";
import type { Cursor } from "../node.js";
import type { ModelValues, SpecValues } from "../schema.js";
import { checkNetwork, checkOrder, checkRow, checkValue } from "./model-checks.js";
import { PRESETS, preset } from "./presets.js";

const KINDS: readonly ParameterKind[] = ["velocity", "rate", "probability", "diffusion", "sigma"];

/** Reads the models of one condition, following `extends`. */
export class ModelReader {
  private readonly known = new Map<string, Model>();
  private readonly dt: number;
  private readonly switches: Switches;

  constructor(
    private readonly values: SpecValues,
    private readonly root: Cursor,
  ) {
    this.dt = values.dt;
    this.switches = values.switches;
  }

  /** In the order written. */
  models(): Model[] {
    return this.root.at("models").keys.map((name) => {
      const model = this.named(name, []);
      const diffusive = model.parameters.find(({ kind, value }) => kind === "diffusion" && value !== 0);
      if (!diffusive || this.switches === "all") return model;
      const at = this.root.at("models", name, "states", model.states[diffusive.state], "diffusion");
      throw at.error(`diffusion does not work with switches: ${this.switches}. Set switches: all, or leave it out.`);
    });
  }

  truth(values: ModelValues): Model {
    const at = this.root.at("data", "truth");
    const model = this.read("truth", values, at, [], true);
    const [free] = estimated(model);
    if (!free) return model;
    const where = free.kind === "sigma" ? at.at("sigma") : at.at("states", model.states[free.state]);
    throw where.error(`a truth gives a number for every parameter, but ${free.name} has none.`);
  }

  /** @param trail the models that are waiting for this one */
  private named(name: string, trail: readonly string[]): Model {
    const values = this.values.models?.[name] ?? {};
    const model =
      this.known.get(name) ?? this.read(name, values, this.root.at("models", name), [...trail, name], false);
    this.known.set(name, model);
    return model;
  }

  private read(name: string, values: ModelValues, at: Cursor, trail: readonly string[], noiseless: boolean): Model {
    if (values.extends !== undefined && values.states)
      throw at.at("states").error("a model has states or extends, not both.");
    let model = values.extends === undefined ? fromStates(values, at) : this.parent(at.at("extends"), trail);
    const { sigma } = values;
    if (sigma !== undefined) {
      model = withValue(model, "sigma", sigma);
      checkValue(model.parameters[model.parameters.length - 1], at.at("sigma"), noiseless);
    }
    for (const key of at.at("fix").keys) model = this.fix(model, key, Number(values.fix?.[key]), at.at("fix", key));
    model = { ...model, name, orders: [...model.orders, ...readOrders(model, at.at("order"))] };

    for (const [s, state] of model.states.entries())
      checkRow(model, s, values.fix ? at.at("fix") : at.at("states", state, "to"));
    for (const order of model.orders) checkOrder(model, order, this.dt, at.at(values.order ? "order" : "fix"));
    checkNetwork(model, at);
    return model;
  }

  private parent(at: Cursor, trail: readonly string[]): Model {
    const name = at.text;
    const names = this.root.at("models").keys;
    const builtIn = PRESETS.find((one) => one === name);
    // A model may bear the name of the preset that it extends.
    if (builtIn && (!names.includes(name) || trail.at(-1) === name))
      return fromStates(preset(builtIn, this.dt, this.switches), at);
    if (trail.includes(name))
      throw at.error(`these models extend each other in a cycle: ${[...trail, name].join(" → ")}.`);
    if (trail.length > LIMITS.specDepth) throw at.error(`the limit is ${LIMITS.specDepth} levels of extends.`);
    if (!names.includes(name)) throw at.error(`no model is named "${name}". ${suggest(name, [...names, ...PRESETS])}`);
    return this.named(name, trail);
  }

  private fix(model: Model, name: string, value: number, at: Cursor): Model {
    const free = estimated(model);
    const parameter = free.find((one) => one.name === name);
    if (!parameter) {
      const held = model.parameters.find((one) => one.name === name);
      const why = held ? `${name} is not estimated: it is already ${held.value}` : `no parameter is named "${name}"`;
      const names = free.map((one) => one.name);
      throw at.error(
        `${why}. ${held ? `Those that can be fixed: ${names.join(", ") || "none"}.` : suggest(name, names)}`,
      );
    }
    checkValue({ ...parameter, value }, at, false);
    const [low, high] = knownBounds(parameter, this.dt);
    if (value >= low && value <= high) return withValue(model, name, value);
    throw at.error(
      `${value} lies outside the prior of ${name}, from ${Number(low.toPrecision(4))} to ${Number(high.toPrecision(4))}.`,
    );
  }
}

function withValue(model: Model, name: string, value: Parameter["value"]): Model {
  return { ...model, parameters: model.parameters.map((one) => (one.name === name ? { ...one, value } : one)) };
}

function fromStates(values: ModelValues, at: Cursor): Model {
  if (!values.states) throw at.error("a model needs states and sigma, or extends.");
  if (values.sigma === undefined) throw at.at("sigma").error("this is missing; expected a number, [low, high] or fit.");
  // An object puts names such as 1 and 2 first. Only a preset has no written order.
  const states = at.at("states").node ? at.at("states").keys : Object.keys(values.states);
  if (states.length < 2 || states.length > LIMITS.states) {
    throw at
      .at("states")
      .error(`a model has from 2 states to the limit of ${LIMITS.states}, but this has ${states.length}.`);
  }

  const parameters: Parameter[] = [{ name: "sigma", kind: "sigma", state: -1, to: -1, value: values.sigma }];
  for (const [state, name] of states.entries()) {
    const { velocity, rate, diffusion, to } = values.states[name];
    const here = at.at("states", name);
    const add = (kind: ParameterKind, value: Parameter["value"], where: Cursor, target = -1): void => {
      const parameter = { name: parameterName(kind, name, states[target]), kind, state, to: target, value };
      checkValue(parameter, where, false);
      if (parameters.some((other) => other.name === parameter.name))
        throw where.error(`two parameters would be named ${parameter.name}. Rename a state.`);
      parameters.push(parameter);
    };
    add("velocity", velocity, here.at("velocity"));
    add("rate", rate, here.at("rate"));
    if (diffusion !== undefined) add("diffusion", diffusion, here.at("diffusion"));
    if (!to && states.length > 2)
      throw here.at("to").error("this is missing. With more than two states, say which can follow.");

    const row = Object.entries(to ?? { [states[1 - state]]: 1 });
    for (const [target, value] of row.sort(([a], [b]) => states.indexOf(a) - states.indexOf(b))) {
      const where = here.at("to", target);
      if (!states.includes(target)) throw where.error(`no state is named "${target}". ${suggest(target, states)}`);
      if (target === name && value !== 0)
        throw where.error("a state cannot switch to itself. Its rate says how long it lasts.");
      if (target !== name) add("probability", value, where, states.indexOf(target));
    }
  }
  parameters.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  return { name: "", states, parameters, orders: [] };
}

/** One list of parameters, or a list of such lists. */
function readOrders(model: Model, at: Cursor): string[][] {
  const names = model.parameters.map(({ name }) => name);
  const lists = at.items.some(({ node }) => node?.kind === "list") ? at.items : at.items.length > 0 ? [at] : [];
  return lists.map((list) =>
    list.items.map((item) => {
      if (names.includes(item.text)) return item.text;
      throw item.error(`no parameter is named "${item.text}". ${suggest(item.text, names)}`);
    }),
  );
}

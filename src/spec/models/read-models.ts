import { FOLLOWS_POSITIONS } from "../../../kernels/backend.js";
import { suggest } from "../../common/errors.js";
import { LIMITS } from "../../common/limits.js";
import {
  type Estimated,
  estimated,
  GLOBAL_KINDS,
  has,
  type Model,
  type Parameter,
  type Prior,
} from "../../model/model.js";
import { knownBounds, ratesForPositions } from "../../model/priors.js";
import { checkLikelihood } from "../likelihoods.js";
import type { Cursor } from "../node.js";
import type { ModelValues, SpecValues } from "../schema.js";
import { checkNetwork, checkOrder, checkRow, checkShares, checkValue } from "./model-checks.js";
import { PRESETS, preset } from "./presets.js";
import { inOrder, readStates } from "./read-states.js";

/** Reads the models of one condition, following `extends`. */
export class ModelReader {
  private readonly known = new Map<string, Model>();
  private readonly dt: number;

  constructor(
    private readonly values: SpecValues,
    private readonly root: Cursor,
  ) {
    this.dt = values.dt;
  }

  /** In the order written. */
  models(): Model[] {
    return this.root.at("models").keys.map((name) => {
      const model = this.named(name, []);
      checkLikelihood(model, this.values, this.root);
      return model;
    });
  }

  truth(values: ModelValues, at: Cursor): Model {
    const model = this.read("truth", values, at, [], true);
    const free = estimated(model).find(({ value }) => typeof value === "string");
    if (!free) return model;
    const where = free.state < 0 ? at.at(free.kind) : at.at("states", model.states[free.state]);
    throw where.error(
      `a truth gives a number for every parameter, or a [low, high] to draw from, but ${free.name} has none.`,
    );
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
    let model = values.extends === undefined ? readStates(values, at) : this.parent(at.at("extends"), trail);
    for (const kind of GLOBAL_KINDS) {
      const value = values[kind];
      if (value === undefined) continue;
      const parameter = { name: kind, kind, state: -1, to: -1, value };
      checkValue(parameter, at.at(kind), noiseless);
      model = { ...model, parameters: inOrder([...model.parameters.filter((one) => one.kind !== kind), parameter]) };
    }
    for (const [key, prior] of Object.entries(values.priors ?? {}))
      model = withPrior(model, key, prior, at.at("priors", key));
    if (FOLLOWS_POSITIONS[this.values.likelihood]) model = withSlowRates(model, this.dt);
    for (const key of at.at("fix").keys) model = this.fix(model, key, Number(values.fix?.[key]), at.at("fix", key));
    model = { ...model, name, orders: [...model.orders, ...readOrders(model, at.at("order"))] };

    const changed = (["fix", "priors"] as const).find((key) => values[key]);
    for (const [s, state] of model.states.entries()) {
      if (has(model, "rate", s)) checkRow(model, s, changed ? at.at(changed) : at.at("states", state, "to"));
    }
    checkShares(model, at.at(changed ?? "states"));
    for (const order of model.orders)
      checkOrder(model, order, this.dt, at.at(values.order ? "order" : (changed ?? "fix")));
    checkNetwork(model, at);
    for (const guess of at.at("start").items) {
      for (const key of guess.keys) estimatedNamed(model, key, "have a start", guess.at(key));
    }
    return { ...model, start: values.start?.length ? values.start : undefined };
  }

  private parent(at: Cursor, trail: readonly string[]): Model {
    const name = at.text;
    const names = this.root.at("models").keys;
    const builtIn = PRESETS.find((one) => one === name);
    // A model may bear the name of the preset that it extends.
    if (builtIn && (!names.includes(name) || trail.at(-1) === name))
      return readStates(preset(builtIn, this.values), at);
    if (trail.includes(name))
      throw at.error(`these models extend each other in a cycle: ${[...trail, name].join(" → ")}.`);
    if (trail.length > LIMITS.specDepth) throw at.error(`the limit is ${LIMITS.specDepth} levels of extends.`);
    if (!names.includes(name)) throw at.error(`no model is named "${name}". ${suggest(name, [...names, ...PRESETS])}`);
    return this.named(name, trail);
  }

  private fix(model: Model, name: string, value: number, at: Cursor): Model {
    const parameter = estimatedNamed(model, name, "be fixed", at);
    checkValue({ ...parameter, value }, at, false);
    const [low, high] = knownBounds(parameter, this.dt);
    // A prior on the log of `wander` cannot reach 0.
    if ((value >= low || (parameter.kind === "wander" && value === 0)) && value <= high)
      return withValue(model, name, value);
    throw at.error(
      `${value} lies outside the prior of ${name}, from ${Number(low.toPrecision(4))} to ${Number(high.toPrecision(4))}.`,
    );
  }
}

function withValue(model: Model, name: string, value: Parameter["value"]): Model {
  return { ...model, parameters: model.parameters.map((one) => (one.name === name ? { ...one, value } : one)) };
}

function withPrior(model: Model, name: string, prior: Prior, at: Cursor): Model {
  const parameter = estimatedNamed(model, name, "have another prior", at);
  if ((prior === "positive" || prior === "negative") && parameter.kind !== "velocity") {
    throw at.error(`only a velocity can be ${prior}. Give [low, high] or fit.`);
  }
  checkValue({ ...parameter, value: prior }, at, false);
  return withValue(model, name, prior);
}

/** Writes out what `fit` means for a rate where the likelihood follows positions. */
function withSlowRates(model: Model, dt: number): Model {
  const rates = model.parameters.filter(({ kind, value }) => kind === "rate" && value === "fit");
  return rates.reduce((changed, { name }) => withValue(changed, name, ratesForPositions(dt)), model);
}

/** @param purpose completes "Those that can …" */
function estimatedNamed(model: Model, name: string, purpose: string, at: Cursor): Estimated {
  const free = estimated(model);
  const parameter = free.find((one) => one.name === name);
  if (parameter) return parameter;
  const names = free.map((one) => one.name);
  const held = model.parameters.find((one) => one.name === name);
  if (!held) throw at.keyError(`no parameter is named "${name}". ${suggest(name, names)}`);
  throw at.keyError(
    `${name} is not estimated: it is already ${held.value}. Those that can ${purpose}: ${names.join(", ") || "none"}.`,
  );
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

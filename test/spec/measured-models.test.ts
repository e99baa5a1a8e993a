import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { InputError } from "../../src/common/errors.js";
import { estimated } from "../../src/model/model.js";
import { parseSpec } from "../../src/spec/load.js";

const AXON = {
  states: {
    forward: { velocity: "positive", cv: "fit", rate: "fit", to: { backward: "fit", pause: "rest" } },
    backward: { velocity: "negative", spread: "fit", rate: "fit", to: { forward: "fit", pause: "rest" } },
    pause: { velocity: 0, diffusion: "fit", rate: "fit", to: { forward: "fit", backward: "rest" } },
    stuck: { velocity: 0, share: "fit" },
  },
  sigma: "fit",
  outliers: "fit",
};

function load(models, settings = { likelihood: "positions" }) {
  const text = stringify({ dt: 0.2, data: { files: ["a.csv"] }, models, ...settings });
  return parseSpec(text, { origin: "study.yaml" }).conditions[0].fitting.models;
}

function withStates(states) {
  return { axon: { ...AXON, states: { ...AXON.states, ...states } } };
}

function refusal(...args) {
  try {
    load(...args);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  throw new Error("the spec was accepted");
}

describe("models of measured tracks", () => {
  it("name their parameters", () => {
    const names = estimated(load({ axon: AXON })[0]).map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(["cv_forward", "spread_backward", "share_stuck", "outliers"]));
    expect(names).not.toContain("rate_stuck");
  });

  it("may have one state, or two that switch with no `to` beside one that is stuck", () => {
    const [still, oneWay] = load({
      still: { states: { rest: { velocity: 0 } }, sigma: "fit" },
      oneWay: {
        states: {
          run: { velocity: "fit", rate: "fit" },
          pause: { velocity: 0, rate: "fit" },
          stuck: AXON.states.stuck,
        },
        sigma: "fit",
      },
    });
    expect([still, oneWay].map((model) => estimated(model).length)).toEqual([1, 5]);
  });

  it("take other priors beside `extends`", () => {
    const [, slow] = load({ axon: AXON, slow: { extends: "axon", priors: { rate_pause: [0.001, 0.1] } } });
    expect(estimated(slow).find(({ name }) => name === "rate_pause").value).toEqual([0.001, 0.1]);
  });

  it.each([
    ["a share with a rate", { stuck: { velocity: 0, share: 0.2, rate: 1 } }, /states\.stuck\.rate: .*share/],
    ["both spread and cv", { forward: { ...AXON.states.forward, spread: 1 } }, /states\.forward\.\w+: .*spread.*cv/],
    ["shares over 1", { stuck: { velocity: 0, share: 0.7 }, other: { velocity: 1, share: 0.6 } }, /share.*\b1\b/],
    ["a switch into a share", { pause: { velocity: 0, rate: 1, to: { stuck: 1 } } }, /states\.pause\.to.*stuck/],
  ])("are refused with %s", (_, states, message) => {
    expect(refusal(withStates(states))).toMatch(/^study\.yaml:\d+: models\.axon\./);
    expect(refusal(withStates(states))).toMatch(message);
  });

  it.each([
    ["spread", { states: { run: { velocity: 0, spread: "fit" } }, sigma: "fit" }],
    ["outliers", { extends: "two-state", outliers: "fit" }],
  ])("need the likelihood of positions for %s", (key, model) => {
    expect(refusal({ model }, {})).toMatch(
      new RegExp(`^study\\.yaml:\\d+: models\\.model.*${key}.*likelihood: positions`),
    );
  });

  it("need it for precision: track too", () => {
    expect(refusal({ two: { extends: "two-state" } }, { precision: "track" })).toMatch(
      /precision.*likelihood: positions/,
    );
  });
});

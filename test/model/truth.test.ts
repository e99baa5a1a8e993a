import { describe, expect, it } from "vitest";
import { mean } from "../../src/common/statistics.js";
import { outsidePriors, trueModelOf } from "../../src/model/truth.js";
import { parseSpec } from "../../src/spec/load.js";
import { truthOf } from "../../src/study/study.js";
import { THREE_STATE_TRUTH, TWO_STATE_TRUTH } from "../support/specs.js";

const MODELS = {
  EE: { extends: "three-state" },
  "0E": { extends: "EE", fix: { p_forward_backward: 0 } },
  E0: { extends: "EE", fix: { p_backward_forward: 0 } },
  two: { extends: "two-state", priors: { v_forward: [0, 4000] } },
};
const conditionOf = (truth, ...set) =>
  parseSpec(JSON.stringify({ dt: 0.3, data: { truth, increments: 5 }, models: MODELS }), { set }).conditions[0];

describe("the true model", () => {
  const renamed = { states: { in: { velocity: -9, rate: 1 }, out: { velocity: 5000, rate: 90 } }, sigma: 0 };
  it.each([
    ["two", TWO_STATE_TRUTH, []],
    ["two", renamed, []],
    ["EE", THREE_STATE_TRUTH, []],
    ["0E", THREE_STATE_TRUTH, ["data.truth.states.forward.to.backward=0"]],
    ["E0", THREE_STATE_TRUTH, ["data.truth.states.backward.to.forward=0"]],
    [undefined, TWO_STATE_TRUTH, ["data.truth.states.backward.velocity=500"]],
    [undefined, TWO_STATE_TRUTH, ["data.truth.states.backward.diffusion=500"]],
    ["EE", TWO_STATE_TRUTH, ["models={ EE: { extends: three-state } }"]],
  ])("is %s in case %#", (name, truth, set) => {
    const { source, fitting } = conditionOf(truth, ...set);
    expect(trueModelOf(source.truth, fitting.models, 0.3)?.name).toBe(name);
  });

  it("has its priors held against the truth, whatever the states' names", () => {
    const outside = (truth, m = 3) => {
      const { source, fitting } = conditionOf(truth);
      return outsidePriors(source.truth, fitting.models[m], 0.3);
    };
    expect(outside(TWO_STATE_TRUTH)).toEqual([]);
    expect(outside(renamed, 0)).toEqual([{ model: "EE", parameter: "rate_forward", value: 90, bound: 4 }]);
    expect(outside({ ...renamed, sigma: 5 })).toEqual([
      { model: "two", parameter: "v_forward", value: 5000, bound: 4000 },
      { model: "two", parameter: "rate_forward", value: 90, bound: 4 },
    ]);
  });
});

it("a drawn truth follows its priors: uniform, log-uniform for a rate, and uniform over a row that sums to 1", () => {
  const { source } = conditionOf(
    THREE_STATE_TRUTH,
    "data.truth.sigma=[30, 80]",
    "data.truth.states.forward.rate=[0.01, 100]",
    "data.truth.states.parked={ velocity: 0, rate: 1, to: { pause: 1 } }",
    "data.truth.states.pause.to={ forward: [0, 1], backward: [0, 1], parked: rest }",
  );
  const draws = Array.from({ length: 1000 }, (_, i) => truthOf(source, i).parameters);
  const valuesOf = (name) => draws.map((all) => all.find((one) => one.name === name).value);
  const errors = (values, wanted, sd) => Math.abs(mean(values) - wanted) / (sd / Math.sqrt(values.length));
  expect(errors(valuesOf("sigma"), 55, 50 / Math.sqrt(12))).toBeLessThan(4);
  expect(errors(valuesOf("rate_forward").map(Math.log10), 0, 4 / Math.sqrt(12))).toBeLessThan(4);
  expect(errors(valuesOf("p_pause_forward"), 1 / 3, Math.sqrt(1 / 18))).toBeLessThan(4);
  expect(truthOf({ ...source, datasets: 50 }, 7).parameters).toEqual(draws[7]);
});

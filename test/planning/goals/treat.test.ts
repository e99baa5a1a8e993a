import { expect, it } from "vitest";
import { MEASURES, measuresOf } from "../../../src/analysis/measures.js";
import { motionAt } from "../../../src/model/model.js";
import { treat } from "../../../src/planning/goals/treat.js";
import { parseSpec } from "../../../src/spec/load.js";

const states = {
  forward: { velocity: 1.5, cv: 0.25, rate: 0.5, to: { backward: 0.2, pause: "rest" } },
  backward: { velocity: -1, spread: 0.3, rate: 0.8, to: { pause: 1 } },
  pause: { velocity: 0, diffusion: 0.002, rate: 0.3, to: { forward: 0.6, backward: "rest" } },
  stuck: { velocity: 0, share: 0.3 },
};
const { truth } = parseSpec(JSON.stringify({ dt: 0.2, data: { truth: { states, sigma: 0.05 }, increments: 1 } }))
  .conditions[0].source;

const measured = (model) => measuresOf(model, motionAt(model, [], 0.2), { directed: true });
const measure = (name) => ({ name, trueIn: (model) => measured(model)[name] });
const parameter = (name) => ({ name, trueIn: (model) => model.parameters.find((one) => one.name === name).value });

it("brings about a change in every measure of the model", () => {
  // These two come from where tracks end, which a model does not say.
  for (const name of MEASURES.filter((one) => one !== "lifetime" && one !== "travel")) {
    for (const ratio of [0.8, 1.3]) {
      const changed = measured(treat(truth, measure(name), ratio).truth);
      expect(changed[name] / measured(truth)[name], name).toBeCloseTo(ratio, 6);
    }
  }
});

it("changes nothing that it need not", () => {
  expect(treat(truth, measure("speed_backward"), 0.5)).toMatchObject({
    changed: ["v_backward", "spread_backward"],
    factor: 0.5,
  });
  expect(treat(truth, measure("run_length_forward"), 0.5)).toMatchObject({ changed: ["rate_forward"], factor: 2 });
  expect(treat(truth, parameter("p_pause_forward"), 1.5)).toMatchObject({ changed: ["p_pause_forward"], factor: 1.5 });
});

it("finds no truth with a share or a probability over 1", () => {
  // Stuck cargo caps the time moving at 70%.
  const beyond = [
    [measure("stuck"), 3.5],
    [measure("moving"), 0.71 / measured(truth).moving],
    [parameter("p_pause_forward"), 1.7],
  ];
  for (const [quantity, ratio] of beyond) expect(treat(truth, quantity, ratio), quantity.name).toBeUndefined();
});

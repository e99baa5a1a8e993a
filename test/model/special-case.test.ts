import { expect, it } from "vitest";
import { modelSpec, variantNamed } from "../../src/analysis/variants.js";
import { parseSpec } from "../../src/spec/load.js";
import { TWO_STATE_TRUTH } from "../support/specs.js";

const models = {
  two: { extends: "two-state" },
  free: { extends: "three-state" },
  noForward: { extends: "free", fix: { p_forward_backward: 0 } },
  noBackward: { extends: "free", fix: { p_backward_forward: 0 } },
  none: { extends: "noForward", fix: { p_backward_forward: 0 } },
  noneAtSpeed: { extends: "none", fix: { v_forward: 2000 } },
  oftenReverses: { extends: "free", priors: { p_forward_backward: [0.1, 0.5] } },
  renamed: {
    states: { in: { velocity: [-3000, 0], rate: "fit" }, out: { velocity: [1900, 2100], rate: "fit" } },
    sigma: [0, 100],
  },
  slow: { extends: "free", priors: { v_forward: [0, 1000] } },
  known: TWO_STATE_TRUTH,
  drift: { states: { only: { velocity: "fit" } }, sigma: "fit" },
  ...Object.fromEntries(
    ["still", "diffusing", "one-way-forward", "reversing", "two-way", "two-way+stuck"].map((name) => [
      name,
      modelSpec(variantNamed({ model: name, with: ["diffusion", "outliers"].slice(Number(name === "still")) }), 0.3, {
        isPlanar: false,
      }),
    ]),
  ),
};

/** A spec with the models that the tests name, and those that they extend. */
function read(...tests) {
  const names = ["free", "noForward", "none", ...tests.flatMap(({ simpler, richer }) => [simpler, richer])];
  const some = Object.fromEntries(names.map((name) => [name, models[name]]));
  const data = { truth: TWO_STATE_TRUTH, increments: 9 };
  return parseSpec(JSON.stringify({ dt: 0.3, data, likelihood: "positions", models: some, tests }));
}

it.each([
  ["none", "free"],
  ["none", "noBackward"],
  ["two", "free"],
  ["renamed", "free"],
  ["known", "two"],
  ["drift", "two"],
  ["still", "diffusing"],
  ["diffusing", "one-way-forward"],
  ["one-way-forward", "two-way"],
  ["reversing", "two-way+stuck"],
  ["two-way", "two-way+stuck"],
])("%s is nested in %s, and not the other way round", (simpler, richer) => {
  expect(read({ simpler, richer }).conditions[0].tests).toEqual([{ simpler, richer, replicates: 199 }]);
  expect(() => read({ simpler: richer, richer: simpler })).toThrow(/tests\.0: .* is not nested in .* swap the two/);
});

it.each([
  ["noForward", "noBackward"],
  ["two", "none"],
  ["two", "noneAtSpeed"],
  ["none", "oftenReverses"],
  ["renamed", "slow"],
  ["diffusing", "reversing"],
  ["one-way-forward", "free"],
])("%s is not nested in %s", (simpler, richer) => {
  expect(() => read({ simpler, richer })).toThrow(/is not nested in .* by a criterion instead/);
});

it("a test names two of the models, once", () => {
  const test = { simpler: "none", richer: "free" };
  expect(() => read({ ...test, richer: "fre" })).toThrow(
    'tests.0.richer: no model is named "fre". Did you mean "free"?',
  );
  expect(() => read({ ...test, richer: "none" })).toThrow("against itself");
  expect(() => read(test, test)).toThrow("tests.1: the test of none against free comes twice");
});

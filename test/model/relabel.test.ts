import { expect, it } from "vitest";
import { extentOf } from "../../src/model/priors.js";
import { relabellings } from "../../src/model/relabel.js";
import { Space } from "../../src/model/space.js";
import { fittingOf } from "../../src/spec/fitting.js";

/** Of two states that diffuse at the rates 0.1 and 0.2. */
function twinsWith(spread) {
  const state = { velocity: 0, diffusion: "fit", rate: 1 };
  const models = { cargo: { states: { slow: state, fast: { ...state, ...spread } }, sigma: 1 } };
  const fitting = fittingOf({ dt: 1, likelihood: "camera", models }, "test");
  const data = { increments: Float64Array.of(1, -2, 3), lengths: Int32Array.of(3) };
  const space = new Space(fitting.models[0], extentOf(data, fitting));
  return relabellings(Float64Array.of(0.1, 0.2), space).map((theta) => [...theta]);
}

it("exchanges two rates of diffusion, but never a run for a state that has no velocity of its own", () => {
  expect(twinsWith({})).toEqual([[0.2, 0.1]]);
  expect(twinsWith({ spread: 0.5 })).toEqual([]);
});

import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { estimated } from "../../src/model/model.js";
import { knownBounds } from "../../src/model/priors.js";
import { isSpecialCase } from "../../src/model/special-case.js";
import { parseSpec } from "../../src/spec/load.js";

const STUDY = `dt: 0.1
data: { files: [cell.csv], axis: plane }
likelihood: camera
models:
  cargo:
    states:
      run: { velocity: positive, cv: fit, wander: fit, rate: fit }
      pause: { velocity: 0, diffusion: fit, rate: fit }
    sigma: fit
    sigma_scatter: fit
    diffusion_scatter: fit
    exposure: fit
`;

function load(text, ...set) {
  return parseSpec(text, { origin: "study.yaml", set }).conditions[0];
}

describe("a model under the camera likelihood", () => {
  it("names its parameters and their priors", () => {
    const added = estimated(load(STUDY).fitting.models[0]).filter(({ name }) => /wander|exposure|scatter/.test(name));
    expect(Object.fromEntries(added.map((one) => [one.name, knownBounds(one, 0.1)]))).toEqual({
      wander_run: [0.001, 2],
      exposure: [0, 1],
      sigma_scatter: [0, 0.6],
      diffusion_scatter: [0, 1.2],
    });
  });

  it.each(["wander_run", "exposure", "sigma_scatter", "diffusion_scatter"])("contains itself with no %s", (name) => {
    const [full, fixed] = load(`${STUDY}  fixed: { extends: cargo, fix: { ${name}: 0 } }`).fitting.models;
    expect([isSpecialCase(fixed, full, 0.1), isSpecialCase(full, fixed, 0.1)]).toEqual([true, false]);
  });

  it.each([
    ["velocity: positive", "velocity: negative", /:7: .*run\.velocity: in the plane a velocity is a speed/],
    ["velocity: positive", "velocity: [-1, 2]", /:7: .*cannot be negative.*Give a speed/],
    ["wander: fit", "wander: [0, 1]", /:7: .*starts above 0/],
    ["wander: fit", "wander: -1", /:7: .*cannot be negative/],
    ["sigma_scatter: fit", "sigma_scatter: 0.7", /:10: .*limit on sigma_scatter in a fitted model is 0\.6\. Lower it/],
    ["diffusion_scatter: fit", "diffusion_scatter: [0, 2]", /:11: .*is 1\.2\. Lower it/],
    ["exposure: fit", "exposure: 2", /:12: .*from 0 to 1/],
    ["camera", "positions", /:7: .*wander does not work with likelihood: positions\. Set likelihood: camera/],
    ["axis: plane", "missed: 0.1", /:2: data\.missed: this is for simulated data/],
  ])("is refused where %s becomes %s", (from, to, message) => {
    expect(() => load(STUDY.replace(from, to))).toThrow(message);
  });
});

describe("a truth", () => {
  const truth = { states: { run: { velocity: 1, wander: 1 } }, sigma: 1, sigma_scatter: 2, diffusion_scatter: 2 };
  const spec = (data, rest) => stringify({ dt: 1, data: { truth, increments: 5, ...data }, ...rest });
  const models = { two: { extends: "two-state" } };

  it("may have what a camera adds under any likelihood, and past the limits of a fit", () => {
    expect(load(spec({ missed: 0.1 }, { models })).source).toMatchObject({ missed: 0.1, acrossGaps: false });
    expect(load(spec({ dimensions: 2 })).source.dimensions).toBe(2);
  });

  it("in the plane is fitted only by the camera likelihood, and has no negative speed", () => {
    expect(() => load(spec({ dimensions: 2 }, { models }))).toThrow(/data\.dimensions: .*Set likelihood: camera/);
    expect(() => load(spec({ dimensions: 2 }), "data.truth.states.run.velocity=-1")).toThrow("cannot be negative");
  });
});

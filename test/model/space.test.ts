import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { logLikelihood } from "../../kernels/reference/likelihood.js";
import { embed } from "../../src/model/nesting.js";
import { Random } from "../../src/model/random.js";
import { Space } from "../../src/model/space.js";
import { parseSpec } from "../../src/spec/load.js";
import { simulated, THREE_STATES, TWO_STATES } from "../support/motions.js";

function spaceOf(model, switches = 1) {
  const spec = parseSpec(JSON.stringify({ dt: 0.3, data: { files: "none" }, models: { model }, switches }));
  return new Space(spec.conditions[0].fitting.models[0], { lowest: -600, highest: 900, largest: 900, dt: 0.3 });
}

const STAR = {
  states: {
    hub: { velocity: 0, rate: "fit", to: { a: "fit", b: [0.1, 0.8], c: 0.2, d: "rest" } },
    ...Object.fromEntries(["a", "b", "c", "d"].map((name) => [name, { velocity: "fit", rate: "fit", to: { hub: 1 } }])),
  },
  sigma: "fit",
  order: ["v_c", "v_a", "v_hub", "v_b"],
};

describe("a model's space", () => {
  it("takes the default priors from the data", () => {
    const states = { a: { velocity: "positive", rate: "fit", diffusion: "fit" }, b: { velocity: "negative", rate: 1 } };
    const { low, high } = spaceOf({ states, sigma: "fit" }, "all");
    expect([...low]).toEqual([0, -4000, expect.closeTo(Math.exp(-4), 12), 0, 0.09]);
    expect([...high]).toEqual([6000, 0, expect.closeTo(Math.exp(4), 12), 2_700_000, 900]);
  });

  it("stops a preset's rates where one switch fails, and only then", () => {
    expect(spaceOf({ extends: "two-state" }).high[2]).toBeCloseTo(4, 12);
    expect(spaceOf({ extends: "two-state" }, "all").high[2]).toBeCloseTo(Math.exp(4), 12);
  });

  it("maps the whole cube into itself, and back", () => {
    const [space, random] = [spaceOf(STAR), new Random(1)];
    for (let trial = 0; trial < 300; trial++) {
      const cube = Float64Array.from(space.low, () => (trial % 2 ? Math.round(random.uniform()) : random.uniform()));
      const theta = space.complete(
        cube.map(() => Number.NaN),
        cube,
      );
      expect(space.contains(theta)).toBe(true);
      const { transitions, velocities: v } = space.maker.make(theta);
      expect(transitions.subarray(0, 5).reduce((a, b) => a + b)).toBeCloseTo(1, 12);
      expect(v[3] <= v[1] && v[1] <= 0 && v[2] >= 0).toBe(true);
      if (trial % 2 === 0) expect([...space.toCube(theta)]).toEqual(Array.from(cube, (u) => expect.closeTo(u, 9)));
    }
  });
});

describe("nesting", () => {
  it("finds two states within three, whatever their order, with the same likelihood", () => {
    const space = spaceOf({ extends: "three-state" });
    const motion = motionOf({ ...TWO_STATES, velocities: [-1500, 2000] });
    const [data, kind] = [simulated(TWO_STATES, 50), { likelihood: "track", switches: 1 }];
    const inside = space.maker.make(embed(motion, space));
    expect(logLikelihood(inside, data, kind)).toBeCloseTo(logLikelihood(motion, data, kind), 10);
  });

  it("finds nothing where the model cannot be that process", () => {
    const motion = motionOf(THREE_STATES);
    expect(embed(motion, spaceOf({ extends: "three-state" }))).toBeDefined();
    expect(embed(motion, spaceOf({ extends: "two-state" }))).toBeUndefined();
    expect(embed(motion, spaceOf({ extends: "three-state", fix: { p_forward_backward: 0 } }))).toBeUndefined();
    expect(embed(motion, spaceOf({ extends: "three-state", sigma: [0, 40] }))).toBeUndefined();
    expect(
      embed(motionOf({ ...THREE_STATES, diffusion: [0, 0, 1] }), spaceOf({ extends: "three-state" })),
    ).toBeUndefined();
  });
});

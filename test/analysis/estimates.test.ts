import { describe, expect, it } from "vitest";
import { estimatesOf } from "../../src/analysis/estimates.js";
import { CAMERA } from "../../src/analysis/specs.js";
import { modelSpec, variantOf } from "../../src/analysis/variants.js";
import { estimated, motionAt } from "../../src/model/model.js";
import { Random } from "../../src/model/random.js";
import { simulateDataset } from "../../src/model/simulate.js";
import { fittingOf } from "../../src/spec/fitting.js";

const models = { cargo: modelSpec(variantOf("undirected", ["stuck", "typical_speed"]), 0.1, { isPlanar: true }) };
const [model] = fittingOf({ dt: 0.1, likelihood: "camera", models }, "test").models;
const TRUTH = { v_run: 1, spread_run: 0.05, rate_run: 1, rate_pause: 1, share_stuck: 0.25, sigma: 0.02 };
const thetaOf = (values) => estimated(model).map(({ name }) => values[name]);
const data = simulateDataset(
  motionAt(model, thetaOf(TRUTH), 0.1),
  { tracks: 40, increments: 60, dimensions: 2 },
  new Random(1),
);

/** Of a fit at some values, whose draws lie within 1% of them. */
function estimatesAt(changes, rivals) {
  const theta = thetaOf({ ...TRUTH, ...changes });
  const draws = theta.map((value) => Float64Array.of(0.99 * value, value, 1.01 * value));
  return estimatesOf(
    { model, motion: motionAt(model, theta, 0.1), draws, data, transports: true, rivals },
    CAMERA,
    false,
  );
}

describe("a replicate's estimates", () => {
  const right = estimatesAt({});

  it("take the speed and the time moving from the tracks where the parameters are wrong, and say so", () => {
    const { measures, strained } = estimatesAt({ v_run: 2, spread_run: 1, rate_pause: 0.3 });
    // Some 90 runs whose speeds differ by 5% fix their mean to under 1%. A run's first frames lean on the wrong model.
    expect(Math.abs(right.measures.speed.estimate - 1)).toBeLessThan(0.03);
    expect(Math.abs(measures.speed.estimate - 1)).toBeLessThan(0.15);
    expect(Math.abs(measures.moving.estimate / right.measures.moving.estimate - 1)).toBeLessThan(0.1);
    expect([right.strained, strained]).toEqual([[], ["speed", "moving"]]);
  });

  it("span the parameters' interval where the two agree, and know a share of 40 tracks no better than a count does", () => {
    const { moving, stuck } = right.measures;
    expect(moving.low).toBeLessThan(0.375);
    expect(moving.high).toBeGreaterThan(0.375);
    expect([stuck.low, stuck.high]).toEqual([0.142, 0.402].map((bound) => expect.closeTo(bound, 3)));
  });

  it("name a model that fits alike beside the measure on which it disagrees", () => {
    const { speed, run_time } = estimatesAt({}, [
      { model: "undirected", with: ["wander"], measures: { speed: 1.05, run_time: 2 } },
    ]).measures;
    expect([speed.rival, run_time.rival]).toEqual([undefined, { model: "undirected", with: ["wander"], estimate: 2 }]);
  });
});

import { describe, expect, it } from "vitest";
import { motionOf } from "../../../kernels/motion.js";
import { measurementOf } from "../../../kernels/positions/measurement.js";
import { filterFor } from "../../../kernels/reference/likelihood.js";
import { fit } from "../../../src/index.js";
import { checkResiduals } from "../../../src/inference/checks/residuals.js";
import { Random } from "../../../src/model/random.js";
import { simulateDataset } from "../../../src/model/simulate.js";
import { simulated, THREE_STATES, TWO_STATES } from "../../support/motions.js";

describe("the residual checks", () => {
  const check = (values, data) =>
    checkResiduals(
      motionOf(values),
      filterFor(motionOf(values), data, { likelihood: "track", switches: 1 }, "rough"),
      data,
      new Random(1),
    );

  it("pass on the model's own data, whose lag-one autocorrelation is far from 0", () => {
    const checks = Array.from({ length: 20 }, (_, seed) => check(THREE_STATES, simulated(THREE_STATES, 300, seed)));
    // 40 checks at the 1% level: three failures or more have a chance of 0.75%.
    expect(checks.flatMap(({ shape, memory }) => [shape, memory]).filter(({ passed }) => !passed).length).toBeLessThan(
      3,
    );
    for (const { memory } of checks) expect(memory.bands[0].observed).toBeLessThan(-0.15);
  });

  it("flag a two-state fit to three-state data", async () => {
    for (let seed = 0; seed < 5; seed++) {
      const data = simulated(THREE_STATES, 400, seed);
      const { fits } = await fit(data, { dt: 0.3, method: "optimize", models: { two: { extends: "two-state" } } });
      const [forward, backward, leaveForward, leaveBackward, sigma] = fits[0].estimates.map(({ mle }) => mle);
      const { shape, memory } = check(
        { ...TWO_STATES, velocities: [forward, backward], rates: [leaveForward, leaveBackward], sigma },
        data,
      );
      expect(shape.passed && memory.passed, `seed ${seed}`).toBe(false);
    }
  });
});

describe("the residual checks under the likelihood of positions", () => {
  const still = motionOf({ velocities: [0], rates: [0], transitions: [[0]], sigma: 1, dt: 1 });
  const check = (motion, data, precision) => {
    const kind = { likelihood: "positions", switches: "all", precision };
    const filter = filterFor(motion, data, kind, "rough");
    return checkResiduals(motion, filter, data, new Random(1), measurementOf(data, kind).factors);
  };

  it("pass on the model's own data, and expect no autocorrelation at lag one", () => {
    const values = { ...THREE_STATES, sigma: 200, spread: [400, 300, 0], outliers: 0.01 };
    const { shape, memory } = check(motionOf(values), simulated(values, 100, 1, 3));
    expect([shape.passed, memory.passed]).toEqual([true, true]);
    // Independent residuals would give ±1.96 / √300, which is ±0.11.
    const [{ low, high }] = memory.bands;
    expect([low, high]).toEqual([expect.closeTo(-0.11, 1), expect.closeTo(0.11, 1)]);
  });

  it("flag positions that were smoothed", () => {
    const { increments } = simulateDataset(still, { tracks: 1, increments: 201 }, new Random(2));
    const smoothed = increments.subarray(1).map((dy, i) => (dy + increments[i]) / Math.SQRT2);
    expect(check(still, { increments: smoothed, lengths: Int32Array.of(200) }).memory.passed).toBe(false);
  });

  it("flag tracks that differ in noise, unless each has its own precision", () => {
    const data = simulateDataset({ ...still, sigmaScatter: 1 }, { tracks: 8, increments: 80 }, new Random(3));
    const { factors } = measurementOf(data, { precision: "track" });
    const rms = (scale) => Math.hypot(...data.increments.map((dy, i) => dy / scale(i))) / Math.sqrt(2 * 640);
    expect(check({ ...still, sigma: rms(() => 1) }, data).shape.passed).toBe(false);
    expect(check({ ...still, sigma: rms((i) => factors[Math.floor(i / 80)]) }, data, "track").shape.passed).toBe(true);
  });

  it("look at the whole of a large file, and not just its first tracks", () => {
    const data = simulateDataset(still, { tracks: 200, increments: 30 }, new Random(4));
    data.increments.set(
      data.increments.subarray(3000).map((dy) => 2 * dy),
      3000,
    );
    const { increments, shape } = check(still, data);
    expect([increments, shape.passed]).toEqual([2010, false]);
  });
});

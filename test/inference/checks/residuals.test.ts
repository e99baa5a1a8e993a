import { describe, expect, it } from "vitest";
import { motionOf } from "../../../kernels/motion.js";
import { filterFor } from "../../../kernels/reference/likelihood.js";
import { fit } from "../../../src/index.js";
import { checkResiduals } from "../../../src/inference/checks/residuals.js";
import { Random } from "../../../src/model/random.js";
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

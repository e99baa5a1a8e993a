import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { particleFilter } from "../../src/inference/particle-filter.js";
import { Random } from "../../src/model/random.js";
import { simulated, TWO_STATES } from "../support/motions.js";

describe("the particle filter", () => {
  it("finds the known likelihood where all velocities are equal", () => {
    const values = { ...TWO_STATES, velocities: [700, 700] };
    const data = simulated(values, 40);
    // The increments are Gaussian with variance 2σ² and lag-one covariance −σ². This is their LDLᵀ form.
    let [wanted, spread, innovation] = [0, Infinity, 0];
    for (const dy of data.increments) {
      innovation = dy - 210 + (2500 / spread) * innovation;
      spread = 5000 - 2500 ** 2 / spread;
      wanted -= 0.5 * (Math.log(2 * Math.PI * spread) + innovation ** 2 / spread);
    }
    const { logLikelihood, collapsed } = particleFilter(motionOf(values), data, 100_000, new Random(1));
    expect(Math.abs(logLikelihood - wanted)).toBeLessThan(0.15);
    expect(collapsed).toBe(false);
  });

  it("says when it has collapsed", () => {
    expect(particleFilter(motionOf(TWO_STATES), simulated(TWO_STATES, 200), 10, new Random(1)).collapsed).toBe(true);
  });
});

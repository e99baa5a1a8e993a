import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { filterFor, stepDensity } from "../../kernels/reference/likelihood.js";
import { stationary } from "../../kernels/stationary.js";
import { fit } from "../../src/index.js";
import { decode } from "../../src/inference/checks/decode.js";
import { checkResiduals } from "../../src/inference/checks/residuals.js";
import { particleFilter } from "../../src/inference/particle-filter.js";
import { Random } from "../../src/model/random.js";
import { simulated, THREE_STATES, TWO_STATES, tracksOf } from "../support/motions.js";

describe("state probabilities", () => {
  it.each([1, 2, "all"])("equal those from listing every path, with switches: %s", (switches) => {
    const motion = motionOf({ ...THREE_STATES, sigma: 120 });
    const start = stationary(motion);
    const density = stepDensity(motion, start, switches);
    const tracks = [[520, 260, -30, -380, 10], [-200]];
    const data = tracksOf(...tracks);
    const found = [...decode(filterFor(motion, data, { likelihood: "track", switches }, "exact"), data)];

    for (const [t, track] of tracks.entries()) {
      const logGs = track.map(() => new Float64Array(9));
      for (const [i, dy] of track.entries()) density(dy, logGs[i]);
      const sums = new Float64Array(3 * (track.length + 1));
      for (let code = 0; code < 3 ** (track.length + 1); code++) {
        const path = Array.from({ length: track.length + 1 }, (_, i) => Math.floor(code / 3 ** i) % 3);
        const weight = logGs.reduce(
          (product, logG, i) => product * Math.exp(logG[3 * path[i] + path[i + 1]]),
          start[path[0]],
        );
        for (const [frame, state] of path.entries()) sums[3 * frame + state] += weight;
      }
      expect([...found[t].states]).toEqual(
        Array.from(sums, (sum) => expect.closeTo(sum / (sums[0] + sums[1] + sums[2]), 12)),
      );
    }
  });
});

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

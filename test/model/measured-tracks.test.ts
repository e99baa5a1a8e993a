import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { mean, variance } from "../../src/common/statistics.js";
import { Random } from "../../src/model/random.js";
import { simulateTracks } from "../../src/model/simulate.js";

const ONE = { velocities: [0], rates: [0], transitions: [[0]], sigma: 0, dt: 0.5 };

function tracksOf(values, recording) {
  return Array.from(simulateTracks(motionOf(values), recording, new Random("test", 1)), ({ positions, states }) => ({
    increments: [...positions.subarray(1).map((x, i) => x - positions[i])],
    positions,
    states,
  }));
}

/** Within four standard errors. */
function expectNear(value, wanted, standardError) {
  expect(Math.abs(value - wanted)).toBeLessThan(4 * standardError);
}

describe("the simulator of measured tracks", () => {
  it("keeps a run's velocity, and draws it anew at each entry", () => {
    const transitions = [
      [0, 1],
      [1, 0],
    ];
    const values = { ...ONE, velocities: [2, 0], spread: [0.5, 0], rates: [0.1, 0.1], transitions };
    const [{ increments }] = tracksOf(values, { tracks: 1, increments: 40_000 });
    const same = (a, b) => Math.abs(a - b) < 1e-9;
    // A run's own step is one that repeats. Each is taken once.
    const steps = increments.filter((dy, i) => dy !== 0 && same(dy, increments[i + 1]) && !same(dy, increments[i - 1]));
    expectNear(mean(steps), 1, 0.25 / Math.sqrt(steps.length));
    expectNear(Math.sqrt(variance(steps)), 0.25, 0.25 / Math.sqrt(2 * steps.length));
    expect(steps.length).toBeGreaterThan(800);
  });

  it("keeps a share of tracks in a state for good", () => {
    const values = {
      ...ONE,
      velocities: [1, 0],
      rates: [0, 0],
      transitions: [
        [0, 0],
        [0, 0],
      ],
      share: [0, 0.3],
    };
    const tracks = tracksOf(values, { tracks: 4000, increments: 3 });
    expect(tracks.every(({ states }) => new Set(states).size === 1)).toBe(true);
    expectNear(mean(tracks.map(({ states }) => states[0])), 0.3, Math.sqrt(0.21 / 4000));
  });

  it("displaces positions with half the probability of an outlier, since each spoils two increments", () => {
    const [{ positions }] = tracksOf({ ...ONE, velocities: [2], outliers: 0.04 }, { tracks: 1, increments: 20_000 });
    expectNear(mean(positions.map((x, i) => Math.abs(x - i) > 1e-6)), 0.02, Math.sqrt(0.02 / 20_000));
  });

  it("gives each track its own σ", () => {
    const tracks = tracksOf({ ...ONE, sigma: 3, sigmaScatter: 0.4 }, { tracks: 300, increments: 400 });
    const logSigmas = tracks.map(({ positions }) => Math.log(variance(positions)) / 2);
    expectNear(mean(logSigmas), Math.log(3), 0.4 / Math.sqrt(300));
    expectNear(Math.sqrt(variance(logSigmas)), 0.4, 0.4 / Math.sqrt(600));
  });

  it.each([0.5, 1])("blurs diffusion as Berglund (2010) found, with an exposure of %d", (exposure) => {
    // With 2DΔt = 1, the increments have variance 1 − e/3, and neighbours have covariance e/6.
    const [{ increments }] = tracksOf({ ...ONE, diffusion: [1], exposure }, { tracks: 1, increments: 40_000 });
    expectNear(variance(increments), 1 - exposure / 3, Math.sqrt(2 / 40_000));
    expectNear(mean(increments.slice(1).map((dy, i) => dy * increments[i])), exposure / 6, Math.sqrt(1 / 40_000));
  });
});

import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { normalCdf, normalQuantile } from "../../src/common/normal.js";
import { mean, variance } from "../../src/common/statistics.js";
import { Random } from "../../src/model/random.js";
import { simulateTracks } from "../../src/model/simulate.js";
import { simulated, TWO_STATES } from "../support/motions.js";

describe("random streams", () => {
  it("draw normals with the right shape, tails included", () => {
    const [random, count] = [new Random(1), 2_000_000];
    const cuts = [-4, -3.5, -2, -0.3, 0, 0.1, 1, 3, 3.6];
    const below = cuts.map(() => 0);
    for (let i = 0; i < count; i++) {
      const z = random.normal();
      for (const [c, cut] of cuts.entries()) if (z < cut) below[c]++;
    }
    for (const [c, p] of cuts.map(normalCdf).entries()) {
      expect(Math.abs(below[c] - count * p)).toBeLessThan(4 * Math.sqrt(count * p * (1 - p)));
    }
  });

  it("depend on their address alone", () => {
    const used = new Random("a", 1);
    used.uniform();
    expect(used.branch(2).uniform()).toBe(new Random("a", 1).branch(2).uniform());
    expect(used.branch(3).uniform()).not.toBe(used.branch(2).uniform());
  });
});

it("the normal quantile and distribution function match their tables", () => {
  expect(normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 13);
  for (const p of [1e-12, 0.01, 0.3, 0.5, 0.77]) expect(normalCdf(normalQuantile(p)) / p).toBeCloseTo(1, 12);
});

describe("the simulator", () => {
  it("starts in π, and leaves a state at its rate", () => {
    const tracks = [...simulateTracks(motionOf(TWO_STATES), { tracks: 40_000, increments: 1 }, new Random(1))];
    const fromForward = tracks.filter(({ states }) => states[0] === 0);
    expect(Math.abs(fromForward.length / tracks.length - 1 / 3)).toBeLessThan(4 * Math.sqrt(2 / 9 / tracks.length));
    const p = (2 / 3) * (1 - Math.exp(-1.5 * 0.3));
    const left = mean(fromForward.map(({ states }) => states[1]));
    expect(Math.abs(left - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / fromForward.length));
  });

  it("puts noise on positions, and diffusion on increments", () => {
    const { increments } = simulated({ ...TWO_STATES, velocities: [0, 0], diffusion: [5000, 5000] }, 200_000);
    expect(variance(increments) / (2 * 50 ** 2 + 2 * 5000 * 0.3)).toBeCloseTo(1, 1.5);
    expect(mean(increments.subarray(1).map((dy, i) => dy * increments[i])) / -(50 ** 2)).toBeCloseTo(1, 1.2);
  });
});

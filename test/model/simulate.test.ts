import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { mean, variance } from "../../src/common/statistics.js";
import { Random } from "../../src/model/random.js";
import { simulateTracks } from "../../src/model/simulate.js";
import { simulated, TWO_STATES } from "../support/motions.js";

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

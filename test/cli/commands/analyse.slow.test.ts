import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { AXON, axon, cell, movie, ONE_WAY, STILL } from "../../../scripts/simulate-cells.js";
import { folderWith, succeed, table } from "../../support/command.js";

/** Analyses a movie whose positions have passed through `change(value, { axis, time, before })`. */
async function analysed(cargo, layout, change) {
  const [header, ...lines] = movie(cargo, layout, "processed").trim().split("\n");
  const spots = lines.map((line) => line.split(",").map(Number));
  const rows = spots.map(([track, frame, time, ...position], i) => {
    const [, , , ...before] = spots[frame > 0 ? i - 1 : i];
    return [track, frame, time, ...position.map((value, axis) => change(value, { axis, time, before: before[axis] }))];
  });
  const cwd = folderWith({ "tracks.csv": [header, ...rows].join("\n") });
  const { stdout } = await succeed(cwd, "analyse", "tracks.csv", "--out", "out", "--workers", "1");
  const motion = await table(join(cwd, "out"), "motion");
  return { stdout, ...Object.fromEntries(motion.map(({ measure, estimate }) => [measure, Number(estimate)])) };
}

describe("tracks that have suffered on their way to the file", () => {
  const still = { ...STILL, tracks: 20, sigmaScatter: 0 };

  it("give the true motion when rounded to coarse pixels, on an axon that is askew of them", async () => {
    const cargo = { ...ONE_WAY, stuck: AXON.stuck, tracks: 40 };
    const { stdout, speed, sigma } = await analysed(cargo, axon({ angle: 5 }), (x) => Math.round(4 * x) / 4);
    expect(stdout).toContain("model one-way-forward+stuck");
    // Three standard errors, for some 90 runs with a cv of 0.25, weighted by their durations.
    expect(Math.abs(speed / 1.5 - 1)).toBeLessThan(0.11);
    expect(sigma / Math.hypot(cargo.sigma, 0.25 / Math.sqrt(12))).toBeCloseTo(1, 0.7);
  });

  it("are first of all said to be smoothed", async () => {
    const { stdout } = await analysed(still, cell(), (x, { before }) => (x + before) / 2);
    expect(stdout).toMatch(/^Read this first:\n +tracks.csv: the positions look smoothed/);
  });

  it("are first of all said to drift", async () => {
    const { stdout } = await analysed(still, cell(), (x, { axis, time }) => x + (axis === 0 ? 0.03 * time : 0));
    expect(stdout).toMatch(/^Read this first:\n.*drifting stage/);
  });
});

import { describe, expect, it } from "vitest";
import { AXON, axon, BROWNIAN, movie } from "../../scripts/simulate-cells.js";
import { mean, variance } from "../../src/common/statistics.js";
import { THRESHOLDS } from "../../src/findings/thresholds.js";
import { persistenceOf } from "../../src/findings/transport.js";

function alongX(cargo, seed) {
  const tracks = new Map();
  for (const row of movie(cargo, axon(), seed).trim().split("\n").slice(1)) {
    const [track, , , x] = row.split(",");
    tracks.set(track, [...(tracks.get(track) ?? []), Number(x)]);
  }
  const steps = [...tracks.values()].map((xs) => xs.slice(1).map((x, i) => x - xs[i]));
  return { increments: Float64Array.from(steps.flat()), lengths: Int32Array.from(steps, ({ length }) => length) };
}

describe("persistence", () => {
  it("is plain in a few tracks with runs", () => {
    expect(persistenceOf([alongX({ ...AXON, tracks: 15 }, "runs")])).toBeGreaterThan(THRESHOLDS.transport.plain);
  });

  it("is a standard normal score without them, however noise and diffusion vary", () => {
    const states = {
      slow: { diffusion: 0.001, time: 1, next: { fast: 1 } },
      fast: { diffusion: 0.2, time: 0.5, next: { slow: 1 } },
    };
    // Three increments allow one window only. In the others the score is 0, so it is the normal's positive part.
    const cargo = { ...BROWNIAN, states, stuck: 0.3, mislinks: 0.02, tracks: 60, frames: [4, 4] };
    const scores = Array.from({ length: 300 }, (_, seed) => persistenceOf([alongX(cargo, seed)]));
    expect(Math.abs(mean(scores) - 1 / Math.sqrt(2 * Math.PI))).toBeLessThan(3 * Math.sqrt(variance(scores) / 300));
    expect(Math.max(...scores)).toBeLessThan(THRESHOLDS.transport.plain);
  });
});

import { describe, expect, it } from "vitest";
import { motionOf } from "../../../kernels/motion.js";
import { filterFor, stepDensity } from "../../../kernels/reference/likelihood.js";
import { stationary } from "../../../kernels/stationary.js";
import { BLOCK, decode } from "../../../src/inference/checks/decode.js";
import { simulated, THREE_STATES, tracksOf } from "../../support/motions.js";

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

  it.each([BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK + 5])("are right across blocks, on %i increments", (length) => {
    // Under this much noise a frame's state leans on its neighbours, so anything lost at a block's edge would show.
    const values = { ...THREE_STATES, sigma: 400 };
    const motion = motionOf(values);
    const tracks = [length, 7].map((count) => [...simulated(values, count).increments]);
    const data = tracksOf(...tracks);
    const found = [...decode(filterFor(motion, data, { likelihood: "track", switches: 1 }, "exact"), data)];

    for (const [t, track] of tracks.entries()) {
      const wanted = forwardBackward(motion, track);
      expect(found[t].states).toHaveLength(wanted.length);
      expect(wanted.reduce((worst, p, i) => Math.max(worst, Math.abs(p - found[t].states[i])), 0)).toBeLessThan(1e-12);
    }
  });
});

/** The textbook's two passes, with every step held at once: [frames × 3]. */
function forwardBackward(motion, track) {
  const start = stationary(motion);
  const density = stepDensity(motion, start, 1);
  const steps = track.map((dy) => {
    const logG = new Float64Array(9);
    density(dy, logG);
    return logG.map(Math.exp);
  });
  const sum = (term) => term(0) + term(1) + term(2);
  const normalised = (term) => [0, 1, 2].map((s) => term(s) / sum(term));

  const [forward, backward] = [[start], [[1, 1, 1]]];
  for (const [i, G] of steps.entries()) forward.push(normalised((u) => sum((s) => forward[i][s] * G[3 * s + u])));
  for (const [i, G] of steps.toReversed().entries()) {
    backward.push(normalised((s) => sum((u) => G[3 * s + u] * backward[i][u])));
  }
  return forward.flatMap((before, i) => normalised((s) => before[s] * backward[track.length - i][s]));
}

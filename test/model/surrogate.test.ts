import { expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { variance } from "../../src/common/statistics.js";
import { Random } from "../../src/model/random.js";
import { incrementCount, simulateDataset } from "../../src/model/simulate.js";
import { simulateLike } from "../../src/model/surrogate.js";

const still = motionOf({ velocities: [0], rates: [0], transitions: [[0]], sigma: 1, dt: 1 });

it("tracks take the lengths of a list in turn", () => {
  const recording = { tracks: 5, increments: [3, 10] };
  const { lengths, increments } = simulateDataset(still, recording, new Random(1));
  expect([...lengths]).toEqual([3, 10, 3, 10, 3]);
  expect([increments.length, incrementCount(recording), incrementCount({ ...recording, tracks: 1 })]).toEqual([
    29, 29, 3,
  ]);
});

it("a replicate has the data's stretches, and each track's precision where the likelihood has", () => {
  // A dim track in two stretches, with four times the noise of the bright one that follows.
  const made = simulateDataset(still, { tracks: 3, increments: [1500, 500, 2000] }, new Random(2));
  const data = {
    ...made,
    tracks: ["a", "a", "b"],
    increments: made.increments.map((dy, i) => (i < 2000 ? 4 * dy : dy)),
  };
  const noiseRatio = (precision) => {
    const { increments, lengths, tracks } = simulateLike(
      data,
      still,
      { likelihood: "positions", precision },
      new Random(3),
    );
    expect([lengths, tracks]).toEqual([data.lengths, data.tracks]);
    return Math.sqrt(variance(increments.subarray(0, 2000)) / variance(increments.subarray(2000)));
  };
  // Four standard errors of 2.7%, and for a precision also the rounding of two factors to 2^(1/4).
  expect(Math.abs(Math.log(noiseRatio("common")))).toBeLessThan(0.11);
  expect(Math.abs(Math.log(noiseRatio("track") / 4))).toBeLessThan(0.11 + Math.LN2 / 4);
});

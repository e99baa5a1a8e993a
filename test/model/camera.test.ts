import { describe, expect, it } from "vitest";
import { motionOf } from "../../kernels/motion.js";
import { mean, variance } from "../../src/common/statistics.js";
import { dot } from "../../src/data/dataset.js";
import { extentOf } from "../../src/model/priors.js";
import { Random } from "../../src/model/random.js";
import { simulateDataset } from "../../src/model/simulate.js";
import { simulateLike } from "../../src/model/surrogate.js";

const ONE = { velocities: [0], rates: [0], transitions: [[0]], sigma: 0, dt: 0.5 };

function made(values, recording) {
  return simulateDataset(motionOf({ ...ONE, ...values }), recording, new Random("camera"));
}

/** The mean over tracks of a term of each one's first increment, within four standard errors. */
function expectMean(data, term, wanted) {
  const terms = Array.from(data.lengths, (length, track) => term(track * length));
  expect(Math.abs(mean(terms) - wanted)).toBeLessThan(4 * Math.sqrt(variance(terms) / terms.length));
}

/** ∫∫ exp(−w |t − u|) over two frames that are `lag` apart. */
function overlap(w, lag) {
  const x = w * ONE.dt;
  return (lag === 0 ? 2 * (x - 1 + Math.exp(-x)) : 2 * (Math.cosh(x) - 1) * Math.exp(-lag * x)) / w ** 2;
}

describe("the simulator of a camera's tracks", () => {
  it("sends runs in the plane in every direction, with a spread on both axes", () => {
    const data = made({ velocities: [2], spread: [0.6] }, { tracks: 8000, increments: 1, dimensions: 2 });
    const { increments: x, incrementsY: y } = data;
    for (const term of [(i) => x[i], (i) => y[i], (i) => x[i] * y[i], (i) => x[i] ** 2 - y[i] ** 2])
      expectMean(data, term, 0);
    expectMean(data, (i) => dot(data, i, i), 1 + 2 * 0.09);
    expectMean(data, (i) => dot(data, i, i) ** 2, 1 + 8 * 0.09 + 8 * 0.09 ** 2);
  });

  it.each([0, 1, 3])("lets a velocity relax on a line, and a direction diffuse in the plane, at lag %d", (lag) => {
    const line = made({ velocities: [2], spread: [1], wander: [0.8] }, { tracks: 4000, increments: 4 });
    expectMean(line, (i) => (line.increments[i] - 1) * (line.increments[i + lag] - 1), overlap(0.8, lag));
    const plane = made({ velocities: [1], wander: [0.8] }, { tracks: 1000, increments: 4, dimensions: 2 });
    expectMean(plane, (i) => dot(plane, i, i + lag), overlap(0.8, lag));
  });

  it("blurs both axes, and gives each track a mobility of its own", () => {
    const values = { diffusion: [1], exposure: 1, diffusionScatter: 0.5 };
    const data = made(values, { tracks: 10_000, increments: 3, dimensions: 2 });
    const mobility = Math.exp(0.5 ** 2 / 2);
    expectMean(data, (i) => dot(data, i, i), (4 / 3) * mobility);
    expectMean(data, (i) => dot(data, i, i + 1), (1 / 3) * mobility);
    expectMean(data, (i) => dot(data, i, i) * dot(data, i + 2, i + 2), (4 / 3) ** 2 * mobility ** 4);
  });

  it("misses frames, and goes on across them or is cut there", () => {
    const recording = { tracks: 100, increments: 51, missed: 0.2 };
    const whole = made({ velocities: [2] }, { ...recording, acrossGaps: true });
    expect(Math.abs(whole.increments.length - 100 * (1 + 0.8 * 50))).toBeLessThan(4 * Math.sqrt(5000 * 0.16));
    expect([...whole.increments]).toEqual([...whole.spans]);
    expect(whole.lengths).toHaveLength(100);
    const cut = made({ velocities: [2] }, recording);
    expect(cut.spans).toBeUndefined();
    expect([...cut.increments]).toEqual([...whole.spans.filter((span) => span === 1)]);
  });

  it("gives a surrogate the plane and the gaps of its data", () => {
    const data = made({ sigma: 1 }, { tracks: 3, increments: 30, dimensions: 2, missed: 0.3, acrossGaps: true });
    const kind = { likelihood: "camera", switches: "all" };
    const like = simulateLike(data, motionOf({ ...ONE, velocities: [2] }), kind, new Random(1));
    expect(like.spans).toEqual(data.spans);
    for (const [i, span] of data.spans.entries()) expect(Math.sqrt(dot(like, i, i))).toBeCloseTo(span, 9);
  });
});

it("the default priors in the plane follow the units, and ignore the axes, gaps and mislinks", () => {
  const recording = { tracks: 10, increments: 40, dimensions: 2, missed: 0.1, acrossGaps: true };
  const data = made({ velocities: [2], sigma: 0.001, outliers: 0.02 }, recording);
  const { increments: x, incrementsY: y } = data;
  const turned = {
    ...data,
    increments: x.map((_, i) => 600 * x[i] + 800 * y[i]),
    incrementsY: x.map((_, i) => 800 * x[i] - 600 * y[i]),
  };
  const [own, other] = [data, turned].map((one) => extentOf(one, { dt: 0.5, likelihood: "camera" }));
  expect(own.lowest).toBe(0);
  expect(own.highest).toBeCloseTo(1, 1);
  expect(other.highest).toBeCloseTo(1000 * own.highest, 6);
  expect(other.largest).toBeCloseTo(1000 * own.largest, 6);
});
